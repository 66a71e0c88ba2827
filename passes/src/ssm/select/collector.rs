//! Fits `collector.ssm` to a program.

use super::Selector;
use super::heap::STACK_RESERVE;
use crate::shared::reachable;
use nanopass::{Ir, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::{Line, Operand, Program, Register};
use splc_irs::{ORIGIN, fault};

/// The words that one word of the bitmap stands for.
const CHUNK: i32 = 64;

/// No program with this collector has less code.
const LEAST_CODE: u32 = 400;

/// The words that the marker may push beyond its limit.
const MARKER_RESERVE: i32 = 8;

/// The routines that the generated code calls.
pub(super) const REFILL: &str = "gc_refill";
pub(super) const REFILL_ONE_CELL: &str = "gc_refill_one_cell";
pub(super) const COLLECT: &str = "gc_collect";

/// The words that the collector needs after the statics.
pub(super) fn bitmap_words(memory: u32) -> i32 {
    2 * radius(memory) / CHUNK + 1
}

/// Half of what the heap could ever take.
fn radius(memory: u32) -> i32 {
    (memory.saturating_sub(LEAST_CODE) / 2).next_multiple_of(CHUNK as u32 / 2).cast_signed()
}

impl Selector {
    /// Adds the routines that `entries` need. Each entry is a name in the file, and the label that it
    /// is to have. `save_and_collect` calls [`COLLECT`] with the registers on the stack.
    pub(super) fn add_collector(
        &mut self,
        entries: [(&str, Symbol); 2],
        save_and_collect: Symbol,
        is_stack_bounded: bool,
    ) {
        let text = include_str!("collector.ssm");
        let lines = Program::parse(text, Span::NONE.file).expect("it is tested").lines;
        let routines: Vec<&[Line]> = lines.split(|line| matches!(line, Line::Blank)).collect();
        let homes: FxHashMap<Symbol, usize> = (routines.iter().zip(0..))
            .flat_map(|(lines, home)| lines.iter().filter_map(move |it| Some((it.label()?, home))))
            .collect();
        let finish = if is_stack_bounded { "gc_keep_size" } else { "gc_resize" };
        let roots = [entries[0].0, entries[1].0, finish].map(|name| homes[&name.into()]);
        let needed = reachable(roots, |home, next| {
            let operands = routines[home].iter().filter_map(Line::instruction);
            next.extend(operands.filter_map(|each| homes.get(&each.operands[0].label()?)));
        });

        let mut meanings: FxHashMap<Symbol, Operand> = (self.numbers().into_iter())
            .chain(entries.map(|(name, label)| (name, label.into())))
            .chain([("SAVE_AND_COLLECT", save_and_collect.into())])
            .chain([("OUT_OF_MEMORY", self.fault_routine(fault::OUT_OF_MEMORY.into()).into())])
            .map(|(name, meaning)| (name.into(), meaning))
            .collect();
        for label in lines.iter().filter_map(Line::label) {
            meanings.entry(label).or_insert_with(|| self.code.fresh_label(label.as_str()).into());
        }
        meanings.insert("FINISH".into(), meanings[&finish.into()]);
        let resolve = |operand: Operand| operand.label().map_or(operand, |name| meanings[&name]);
        for (lines, _) in routines.iter().zip(0..).filter(|(_, home)| needed.contains(home)) {
            for (position, line) in lines.iter().enumerate() {
                match (line.label().and_then(|it| meanings[&it].label()), line.instruction()) {
                    (Some(label), _) if position == 0 => self.code.routine(label),
                    (Some(label), _) => self.code.label(label),
                    (_, Some(each)) => {
                        let operands = each.operands.map(resolve);
                        self.code.emit(each.opcode, &operands[..each.opcode.operand_count()]);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Gives the heap all that a stack of so many words leaves, at the start of a run.
    pub(super) fn take_whole_heap(&mut self, stack: u32) {
        let heap = self.layout.end() + bitmap_words(self.memory);
        let room = self.memory.cast_signed() - STACK_RESERVE - stack.cast_signed() - heap;
        self.code.emit(Ldc, &[self.program_address(room)]);
        // This rounds down to whole chunks, and makes a negative length zero.
        self.code.emit(Lds, &[0.into()]);
        self.code.emit(Ldc, &[0.into()]);
        self.code.emit(Gt, &[]);
        self.code.emit(And, &[]);
        self.code.emit(Ldc, &[(-CHUNK).into()]);
        self.code.emit(And, &[]);
        self.code.emit(Lds, &[0.into()]);
        self.code.emit(Ldc, &[self.machine_address(Program::HEAP_SIZE)]);
        self.code.emit(Sta, &[0.into()]);
        self.code.emit(Ldaa, &[self.machine_address(heap - 1)]);
        self.code.emit(Str, &[Register::Sp.into()]);
    }

    fn numbers(&self) -> Vec<(&'static str, Operand)> {
        let (memory, radius) = (self.memory.cast_signed(), radius(self.memory));
        let bitmap = self.layout.end();
        let heap = bitmap + bitmap_words(self.memory);
        vec![
            ("SIZE", self.machine_address(Program::HEAP_SIZE)),
            ("STATICS", self.machine_address(ORIGIN)),
            ("BEFORE_BITMAP", self.machine_address(bitmap - 1)),
            ("BITMAP", self.machine_address(bitmap)),
            ("HEAP", self.machine_address(heap)),
            ("MINUS_HEAP", self.program_address(-heap)),
            ("MINUS_VISIBLE_HEAP", (-heap).into()),
            ("MINUS_MIDDLE", (-heap - radius).into()),
            ("RADIUS", (radius + 1).into()),
            ("BEYOND_HEAP", (heap + 2 * radius).into()),
            // The heap's share of the room has had a third of these words already.
            ("BONUS", (self.unspent_words * 2 / 3).into()),
            ("MARKER_LIMIT", (memory - MARKER_RESERVE).into()),
            ("STACK_LIMIT", (memory - STACK_RESERVE).into()),
        ]
    }
}
