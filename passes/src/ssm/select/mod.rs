//! Instruction selection.
//!
//! | Register | Holds |
//! |---|---|
//! | `SP` | the top of the frame, from which all slots are reached |
//! | `MP` | one variable of the running function |
//! | `HP`, `R5` | the start and the end of the run of words that is free to allocate |
//! | `RR`, `R6`, `R7` | the three globals that are used most |
//!
//! A caller pushes the arguments and `bsr` the return address. The function that returns leaves its
//! result, if it has one, in place of all of those. So a tail call may change how many there are.

mod collector;
mod faults;
mod function;
mod heap;
mod listing;
mod operation;

pub(super) use heap::MOST_FIXED_CELLS;
pub(crate) use listing::Listing;
pub(crate) use operation::opcode_of;

use super::support::bounds::Bounds;
use crate::Options;
use crate::dynamic::targets::HEAP_PREFIX;
use crate::optimise::Budget;
use heap::HeapPlan;
use nanopass::{Context, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::{self, Operand, Register};
use splc_irs::stack::slots::Program;
use splc_irs::{Author, ENTRY, Heap, Layout, ORIGIN, Operation, words};
use std::cmp::Reverse;

/// The registers that hold globals.
const GLOBAL_REGISTERS: [Register; 3] = [Register::R6, Register::R7, Register::Rr];

/// How far above the end of the code the machine starts `SP`.
const FIRST_SP: i32 = 15;

/// Chooses the instructions, and adds the routines that they call.
#[pass]
pub(super) fn select_instructions(
    mut program: Program,
    options: &Options,
    context: &Context,
) -> ssm::Program {
    let has_choice = program.statics.heap() == Heap::Cells && !crate::runtime::is_replaced(context);
    let plan =
        if has_choice { HeapPlan::choose(Bounds::of(&program), options) } else { HeapPlan::Linked };
    if plan != HeapPlan::Linked {
        program.functions.retain(|function| !words::belongs_to_collector(function.name));
    }
    let mut selector = Selector::new(&program, options.memory, plan);
    selector.is_generous = Budget::reaches(context, Budget::GENEROUS);
    selector.unspent_words = Budget::unspent_words(context);
    let statics = (selector.layout.end() - ORIGIN + plan.words(options.memory)).cast_unsigned();
    selector.start(statics);
    program.functions.iter().for_each(|function| selector.function(function));
    selector.heap_routines();
    selector.fault_routines();
    ssm::Program { memory: options.memory, statics, lines: selector.code.finish() }
}

struct Selector {
    code: Listing,
    memory: u32,
    layout: Layout,
    functions: FxHashMap<Symbol, Callee>,
    /// The globals that are kept in registers.
    registers: Vec<(Symbol, Register)>,
    plan: HeapPlan,
    heap: heap::Routines,
    faults: faults::Routines,
    /// The label of the current function.
    current: Symbol,
    /// How many arguments it takes.
    arity: i32,
    /// How many words the current frame has, operands included.
    height: i32,
    /// Whether there is room to make all code fast that may run more than once.
    is_generous: bool,
    /// See [`Budget::unspent_words`].
    unspent_words: i32,
    /// Whether the current block is better small than fast.
    is_cold: bool,
    /// Whether `MP` holds something that the current statement, or a later one, needs.
    is_mp_live: bool,
}

#[derive(Clone, Copy)]
struct Callee {
    label: Symbol,
    has_result: bool,
}

impl Selector {
    fn new(program: &Program, memory: u32, plan: HeapPlan) -> Selector {
        let mut code = Listing::default();
        // The user's functions have the first choice of labels.
        let mut functions: Vec<_> = program.functions.iter().collect();
        functions.sort_by_key(|function| function.author != Author::User);
        let functions = functions.into_iter().map(|function| {
            let label = code.fresh_label(function.name.as_str());
            (function.name, Callee { label, has_result: function.has_result })
        });
        Selector {
            functions: functions.collect(),
            code,
            memory,
            layout: Layout::of(&program.statics),
            registers: busiest_globals(program).zip(GLOBAL_REGISTERS).collect(),
            plan,
            heap: heap::Routines::default(),
            faults: faults::Routines::default(),
            current: ENTRY.into(),
            arity: 0,
            height: 0,
            is_generous: false,
            unspent_words: 0,
            is_cold: false,
            is_mp_live: false,
        }
    }

    /// Moves the stack above the statics, and runs the program.
    fn start(&mut self, statics: u32) {
        if statics > 0 || self.functions.contains_key(&words::REFILL.into()) {
            if self.has_fixed_data() {
                self.code.emit(Ldc, &[self.machine_address(ORIGIN + statics.cast_signed() - 1)]);
                self.code.emit(Str, &[Register::Sp.into()]);
            } else {
                // Pushing the address would spoil a word of the statics.
                self.code.emit(Ajs, &[(statics.cast_signed() - FIRST_SP).into()]);
            }
        }
        match self.plan {
            HeapPlan::Fixed { cells: 1.. } => {
                self.code.emit(Ldc, &[self.machine_address(self.layout.end())]);
                self.code.emit(Str, &[Register::Hp.into()]);
            }
            HeapPlan::Compact { stack: Some(stack), .. } => self.take_whole_heap(stack),
            _ => {}
        }
        self.code.emit(Bsr, &[self.functions[&ENTRY.into()].label.into()]);
        self.code.emit(Halt, &[]);
    }

    /// Whether there is so much memory that the data has a fixed place.
    fn has_fixed_data(&self) -> bool {
        ssm::Program::fixed_shift(self.memory).is_some()
    }

    /// What turns an address of the program into that of the machine, plus `offset`.
    fn machine_address(&self, offset: i32) -> Operand {
        let shift = ssm::Program::fixed_shift(self.memory);
        shift.map_or(Operand::PlusShift(offset), |shift| offset.wrapping_add(shift).into())
    }

    /// What turns an address of the machine into that of the program, plus `offset`.
    fn program_address(&self, offset: i32) -> Operand {
        let shift = ssm::Program::fixed_shift(self.memory);
        shift.map_or(Operand::MinusShift(offset), |shift| offset.wrapping_sub(shift).into())
    }
}

/// The program's globals, the most used first. The collector's are left out, because it is free to
/// use the registers only as long as nothing that it writes there has to last.
fn busiest_globals(program: &Program) -> impl Iterator<Item = Symbol> {
    let mut uses: FxHashMap<Symbol, u64> = FxHashMap::default();
    for block in program.functions.iter().flat_map(|function| &function.blocks) {
        for value in block.values() {
            value.for_each(&mut |node| {
                if let Some(Operation::ReadGlobal(name) | Operation::WriteGlobal(name)) =
                    node.operation()
                {
                    *uses.entry(name).or_default() += u64::from(block.weight);
                }
            });
        }
    }
    let mut globals = program.statics.globals.clone();
    globals.retain(|&name| uses.contains_key(&name) && !words::belongs_to_collector(name));
    // A moving collector must find every root in memory.
    if program.statics.heap() == Heap::Objects {
        globals.retain(|name| name.as_str().starts_with(HEAP_PREFIX));
    }
    globals.sort_by_key(|name| Reverse(uses[name]));
    globals.into_iter()
}
