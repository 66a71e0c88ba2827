//! The heap and the shadow stack become areas, and three globals say how far they are in use.

mod lifetimes;
mod roots;

use crate::Options;
use nanopass::{Ir, Span, Symbol, pass};
use splc_irs::dynamic::layout::CODE;
use splc_irs::middle::core::Area;
use splc_irs::ssa::{
    BlockId, Edge, Function, Instruction, Operand, Substitution, Terminator, Value,
};
use splc_irs::words::{self, REFILL, belongs_to_collector};
use splc_irs::{Author, Binary, ENTRY, Heap, HostCall, Intrinsic, Layout, ORIGIN, Operation};
use std::ops::Range;

/// How the names of those globals begin. They are no roots, so they may be kept in registers.
pub(crate) const HEAP_PREFIX: &str = "$heap.";
const NEXT: &str = "$heap.next";
const LIMIT: &str = "$heap.limit";
const TOP: &str = "$heap.top";
const ALLOCATE: &str = "$gc.allocate";

/// About how many words of code an instruction comes to, with its roots saved.
const WORDS_PER_INSTRUCTION: usize = 12;

/// Spells out allocation and the precise collector's roots in loads, stores and calls.
#[pass]
pub(crate) fn expose_heap(program: &mut words::Program, options: &Options) {
    let program = &mut program.0;
    if program.statics.heap() != Heap::Objects {
        return;
    }
    let collects = program.functions.contains_key(&Symbol::new(REFILL));
    let taken = (Layout::of(&program.statics).end() - ORIGIN) as usize
        + WORDS_PER_INSTRUCTION * program.size();
    // The last two eighths are left to the machine's own stack.
    let eighth =
        if collects { options.memory.min(1 << 30).saturating_sub(taken as u32) / 8 } else { 0 };
    let areas = [("$roots", eighth), ("$heap", 5 * eighth)]
        .map(|(name, size)| Area::new(name.into(), size));
    program.statics.areas.extend(areas.clone());
    let roots = program.statics.globals.len() as i32;
    program.statics.globals.extend([NEXT, LIMIT, TOP].map(Symbol::new));

    let layout = Layout::of(&program.statics);
    let [stack, heap] = areas.map(|area| {
        let start = layout.address(area.name).unwrap_or_default();
        start..start + area.size.cast_signed()
    });
    let globals = layout.globals().start..layout.globals().start + roots;
    let map = Map { stack, heap, globals };
    for (&name, function) in &mut program.functions {
        map.expand(function);
        if collects && !belongs_to_collector(name) {
            roots::save_roots(function, map.stack.end);
        }
    }
    let start = &mut program.functions[&Symbol::new(ENTRY)];
    let first = start.define(
        Operation::WriteGlobal(TOP.into()),
        &[Operand::Word(map.stack.start)],
        Span::NONE,
    );
    start.blocks[start.entry].instructions.insert(0, first);
    program.functions.extend(collects.then(|| (ALLOCATE.into(), allocator())));
}

struct Map {
    stack: Range<i32>,
    heap: Range<i32>,
    globals: Range<i32>,
}

impl Map {
    fn expand(&self, function: &mut Function) {
        let mut substitution = Substitution::default();
        for block in function.blocks.keys().collect::<Vec<_>>() {
            for value in std::mem::take(&mut function.blocks[block].instructions) {
                let instruction = function.instruction(value).clone();
                let mut builder = Builder { function, block, span: instruction.span };
                self.replacement(&instruction, &mut builder)
                    .inspect(|&it| substitution.replace(value, it));
                function.blocks[block].instructions.push(value);
            }
        }
        substitution.apply(function);
    }

    fn replacement(&self, instruction: &Instruction, builder: &mut Builder) -> Option<Operand> {
        use Operand::Word;
        Some(match (instruction.operation, &instruction.operands[..]) {
            (Operation::Allocate, fields) => {
                builder.allocate(Word(fields.len().next_multiple_of(2) as i32), fields)
            }
            (Operation::AllocateBlock, &[header, length, words]) => {
                let rounded_up = builder.add(Binary::Add, &[words, Word(3)]);
                let size = builder.add(Binary::And, &[rounded_up, Word(-2)]);
                builder.allocate(size, &[header, length])
            }
            // An unchanging field still must not be read after its record has moved.
            (Operation::Field(index), record) => builder.add(Operation::Load(index), record),
            (Operation::Code(_), closure) => builder.add(Operation::Load(CODE), closure),
            (Operation::Element, place) => {
                let address = builder.add(Binary::Add, place);
                builder.add(Operation::Load(2), &[address])
            }
            (Operation::Bits, place) => {
                let before = builder.add(Binary::Add, place);
                let address = builder.add(Binary::Add, &[before, Word(2)]);
                builder.add(Operation::Peek, &[address])
            }
            (Operation::SetElement, [word, place @ ..]) => {
                let address = builder.add(Binary::Add, place);
                builder.add(Operation::Store(2), &[*word, address])
            }
            (Operation::Host(HostCall::Release), _) => Word(0),
            (Operation::Intrinsic(intrinsic), operands) => match intrinsic {
                Intrinsic::GlobalsStart => Word(self.globals.start),
                Intrinsic::GlobalsEnd => Word(self.globals.end),
                Intrinsic::HeapStart => Word(self.heap.start),
                Intrinsic::HeapEnd => Word(self.heap.end),
                Intrinsic::StackStart => Word(self.stack.start),
                Intrinsic::StackEnd => builder.read(TOP),
                Intrinsic::AllocateFrom => {
                    builder.write(NEXT, operands[0]);
                    builder.write(LIMIT, operands[1])
                }
                _ => return None,
            },
            _ => return None,
        })
    }
}

/// The function that gives so many new words.
fn allocator() -> Function {
    let mut function = Function::new(Author::Library);
    let (entry, refill, take) = (function.entry, function.add_block(), function.add_block());
    let size = function.add_parameter(entry).into();
    let mut builder = Builder { function: &mut function, block: entry, span: Span::NONE };
    let bounds = [builder.read(LIMIT), builder.read(NEXT)];
    let room = builder.add(Binary::Subtract, &bounds);
    let is_full = builder.add(Binary::Less, &[room, size]);
    builder.block = refill;
    builder.add(Operation::Call, &[Operand::Address(REFILL.into()), size]);
    builder.block = take;
    let record = builder.read(NEXT);
    let next = builder.add(Binary::Add, &[record, size]);
    builder.write(NEXT, next);
    let edges = [refill, take].map(|target| Edge { target, arguments: Vec::new() });
    function.blocks[entry].terminator = Terminator::Branch(is_full, edges);
    function.blocks[refill].terminator = Terminator::jump(take, Vec::new());
    function.blocks[take].terminator = Terminator::Return(record);
    function
}

/// Adds instructions at the end of a block.
struct Builder<'a> {
    function: &'a mut Function,
    block: BlockId,
    span: Span,
}

impl Builder<'_> {
    fn add(&mut self, operation: impl Into<Operation>, operands: &[Operand]) -> Operand {
        let value: Value = self.function.append(self.block, operation, operands, self.span);
        value.into()
    }

    fn read(&mut self, global: &str) -> Operand {
        self.add(Operation::ReadGlobal(global.into()), &[])
    }

    fn write(&mut self, global: &str, word: Operand) -> Operand {
        self.add(Operation::WriteGlobal(global.into()), &[word])
    }

    fn allocate(&mut self, size: Operand, fields: &[Operand]) -> Operand {
        let record = self.add(Operation::Call, &[Operand::Address(ALLOCATE.into()), size]);
        (0..)
            .zip(fields)
            .for_each(|(index, &field)| _ = self.add(Operation::Store(index), &[field, record]));
        record
    }
}
