//! Runs blocks. The three stages of an operation are written once, generically, and the compiler
//! makes a straight run of machine code from them for each form.

use std::cell::Cell;

use seq_macro::seq;
use splc_irs::ssm::Opcode;
use splc_irs::ssm::Register::{self, Hp, Mp, Pc, R5, R6, R7, Rr, Sp};

use super::Blocks;
use super::block::{Base, CENTRE, Operand, Operation};
use super::form::{Action, Form, PUSHES, Sink, Source, TAILS, Words};
use super::translate::MOST_STEPS;
use crate::ssm::memory::MARGIN;
use crate::ssm::{Instruction, Machine, arithmetic};

/// Words on both sides of the 16-bit indices, so that small distances from one need no check.
const SLACK: usize = 260;
const WINDOW: usize = SLACK + (1 << 16) + SLACK;
/// The index in a window of its base.
const BASE: usize = SLACK + CENTRE as usize;
const _: () = assert!(WINDOW - BASE <= MARGIN && BASE + 8 <= MARGIN);

/// The registers that live in slots while blocks run.
const IN_SLOTS: [Register; 6] = [Mp, Hp, Rr, R5, R6, R7];

/// The words around a [`Base`].
pub(super) type Window = [Cell<i32>; WINDOW];

/// Runs one block after another, until there is none at PC that may be entered.
pub(super) fn run_blocks(machine: &mut Machine<'_>, blocks: &Blocks) {
    // Blocks go on until output is overdue, so that the stepper need not take the last steps.
    let until_flush = machine.flush_by.saturating_sub(machine.steps);
    let allowance = machine.steps_left().min(until_flush.saturating_add(MOST_STEPS.into()));
    let (code_end, size) = (machine.code.end(), machine.memory.len());
    let cells = machine.memory.cells_with_margins();
    let window_at = |address: i32| {
        cells.get(address.cast_unsigned() as usize + (MARGIN - BASE)..)?.first_chunk()
    };
    // The registers move into the margin below memory, where they are slots like any other.
    let registers: &Window = cells.first_chunk().expect("the margins alone fill a window");
    for register in IN_SLOTS {
        registers[BASE + register as usize].set(machine.registers[register]);
    }
    let memory = &cells[MARGIN..][..size];

    let (mut pc, mut sp) = (machine.registers[Pc], machine.registers[Sp]);
    let mut steps_left = allowance;
    let mut last_path: &[i32] = &[];
    let mut surroundings =
        Surroundings { windows: [registers; 4], memory, code_end, steps: Cell::new(0) };
    while let Some(block) = blocks.get(pc)
        && let mp = registers[BASE + Mp as usize].get()
        && u64::from(block.steps) <= steps_left
        && block.sp.contain(sp)
        && block.mp.contain(mp)
        && let Some(stack) = window_at(sp)
    {
        surroundings.windows[Base::Stack as usize] = stack;
        // An MP outside memory has no window, but then the block uses no locals.
        surroundings.windows[Base::Locals as usize] = window_at(mp).unwrap_or(stack);
        registers[BASE + Sp as usize].set(sp);
        let exit = run_operations(&block.operations, stack, &surroundings);
        (pc, sp, last_path) = (exit.pc, exit.sp, &block.path);
        steps_left -= u64::from(surroundings.steps.get());
        if surroundings.steps.get() == 0 {
            break;
        }
    }

    for register in IN_SLOTS {
        machine.registers[register] = registers[BASE + register as usize].get();
    }
    let last_step = last_path[..surroundings.steps.get().into()].last();
    (machine.registers[Pc], machine.registers[Sp]) = (pc, sp);
    if let Some(&address) = last_step {
        machine.last_in_code = address;
        if let Some(last) = Instruction::decode(&machine.memory, address)
            && matches!(last.opcode, Opcode::Brf | Opcode::Brt)
            && last.target(address) == Some(pc)
        {
            machine.note_branch(address);
        }
    }
    machine.steps += allowance - steps_left;
    // Only operators matter here, and the translator lets none be followed by an illegal word.
    if steps_left != allowance {
        machine.previous = Opcode::Nop;
    }
}

/// Executes an operation, and then those after it until one leaves the block.
pub(super) type Handler = fn(&Operation, &[Operation], &Window, &Surroundings<'_>) -> Exit;

/// The handler of a form, if the tables have that form.
pub(super) fn handler(form: Form) -> Option<Handler> {
    const fn row<const TAIL: usize>() -> [Handler; PUSHES.len()] {
        seq!(PUSH in 0..7 { [#(handle::<PUSH, TAIL>,)*] })
    }
    static HANDLERS: [[Handler; PUSHES.len()]; TAILS.len()] =
        seq!(TAIL in 0..66 { [#(row::<TAIL>(),)*] });

    let push = PUSHES.iter().position(|&row| row == form.pushes)?;
    let tail = TAILS.iter().position(|&row| row == (form.action, form.sink))?;
    Some(HANDLERS[tail][push])
}

/// The final call compiles to a jump. Nothing depends on that but speed, as blocks are short.
fn handle<const PUSH: usize, const TAIL: usize>(
    operation: &Operation,
    later: &[Operation],
    stack: &Window,
    surroundings: &Surroundings<'_>,
) -> Exit {
    let view = View { stack, surroundings };
    let top = view.push::<PUSH, 0>(operation, SLACK + usize::from(operation.top));
    let top = view.push::<PUSH, 1>(operation, top);
    let Some(top) = view.act::<TAIL>(operation, top) else { return view.retreat(operation) };
    match view.sink::<TAIL>(operation, top) {
        Some(exit) => exit,
        None => run_operations(later, stack, surroundings),
    }
}

#[inline(always)]
fn run_operations(
    operations: &[Operation],
    stack: &Window,
    surroundings: &Surroundings<'_>,
) -> Exit {
    let [first, later @ ..] = operations else { unreachable!("a block ends by leaving") };
    (first.handler)(first, later, stack, surroundings)
}

/// Where a block was left. A third field would have it returned in memory, which spoils tail calls.
pub(super) struct Exit {
    pc: i32,
    sp: i32,
}

/// What operations can reach besides the stack.
pub(super) struct Surroundings<'a> {
    /// The window of each [`Base`], and a spare to make a power of two.
    windows: [&'a Window; 4],
    memory: &'a [Cell<i32>],
    code_end: usize,
    /// The steps that the block took, set as it is left.
    steps: Cell<u16>,
}

/// The machine as one block sees it. `top` below is always SP as an index into `stack`.
#[derive(Clone, Copy)]
struct View<'a> {
    stack: &'a Window,
    surroundings: &'a Surroundings<'a>,
}

impl<'a> View<'a> {
    #[inline(always)]
    fn push<const PUSH: usize, const NTH: usize>(self, operation: &Operation, top: usize) -> usize {
        self.stack[top + 1].set(match const { PUSHES[PUSH][NTH] } {
            Source::Absent => return top,
            Source::Constant => operation.pushed[NTH].0,
            Source::FromSlot => self.slot(operation.pushed[NTH]).get(),
        });
        top + 1
    }

    /// Returns the new `top`, or `None` if it has done nothing because the stepper must.
    #[inline(always)]
    fn act<const TAIL: usize>(self, operation: &Operation, top: usize) -> Option<usize> {
        let (stack, memory) = (self.stack, self.surroundings.memory);
        let (argument, target) = (operation.argument, operation.target);
        let count_of = |words| match words {
            Words::One => 1,
            Words::Two => 2,
            Words::Many => usize::from(operation.count),
        };
        let word = stack[top].get();
        match const { TAILS[TAIL].0 } {
            Action::Nothing => {}
            Action::Binary(operator) => {
                stack[top - 1].set(arithmetic::apply(operator, stack[top - 1].get(), word)?);
                return Some(top - 1);
            }
            Action::Negate => stack[top].set(word.wrapping_neg()),
            Action::Complement => stack[top].set(!word),
            Action::Offset => stack[top].set(word.wrapping_add(argument.0)),
            Action::Load(words) => {
                let (address, count) = (index(word.wrapping_add(argument.0)), count_of(words));
                copy(words, memory.get(address..address + count)?, &stack[top..top + count]);
                return Some(top + count - 1);
            }
            Action::Store(words) => {
                let count = count_of(words);
                let to = self.writable(word.wrapping_add(argument.0), count)?;
                copy(words, &stack[top - count..top], to);
                return Some(top - count - 1);
            }
            Action::Allocate(words) => {
                let (hp, count) = (self.register(Hp), count_of(words));
                let (address, first) = (hp.get(), top + 1 - count);
                copy(words, &stack[first..first + count], self.writable(address, count)?);
                hp.set(address + count as i32);
                stack[first].set(address + count as i32 - 1);
                return Some(first);
            }
            Action::Move(words) => {
                let count = count_of(words);
                copy(words, self.slots(argument, count), self.slots(target, count));
            }
            Action::Swap => {
                let (x, y) = (self.slot(argument), self.slot(target));
                x.set(y.replace(x.get()));
            }
            Action::Point => self.slot(target).set(self.entry_sp() + argument.0),
        }
        Some(top)
    }

    #[inline(always)]
    fn sink<const TAIL: usize>(self, operation: &Operation, top: usize) -> Option<Exit> {
        let sink = const { TAILS[TAIL].1 };
        let (word, target) = (self.stack[top].get(), operation.target);
        let address_of = |index: usize| self.entry_sp() + (index as i32 - BASE as i32);
        let (pc, sp) = match sink {
            Sink::Keep => return None,
            Sink::PopToSlot => {
                self.slot(target).set(word);
                return None;
            }
            Sink::Branch if (word == 0) != operation.leaves_on_zero => return None,
            Sink::ExpectedJump if word == target.0 => return None,
            Sink::Branch => (target.0, address_of(top - 1)),
            Sink::Goto => (target.0, address_of(top)),
            Sink::Jump | Sink::ExpectedJump => (word, address_of(top - 1)),
            Sink::Call => (self.stack[top].replace(target.0), address_of(top)),
            Sink::PopToSp => (target.0, word),
            Sink::DropFrame | Sink::DropFrameAndJump => {
                let mp = self.register(Mp);
                let below = mp.get().wrapping_sub(1);
                let Some([return_address, saved_mp]) =
                    self.surroundings.memory.get(index(below)..index(below) + 2)
                else {
                    return Some(self.retreat(operation));
                };
                mp.set(saved_mp.get());
                match sink {
                    Sink::DropFrame => (target.0, below),
                    _ => (return_address.get(), below - 1),
                }
            }
        };
        self.surroundings.steps.set(operation.steps);
        Some(Exit { pc, sp })
    }

    #[inline(always)]
    fn retreat(self, operation: &Operation) -> Exit {
        std::hint::cold_path();
        let to = operation.retreat;
        self.surroundings.steps.set(to.steps);
        Exit { pc: to.pc, sp: self.entry_sp() + i32::from(to.depth) }
    }

    #[inline(always)]
    fn register(self, register: Register) -> &'a Cell<i32> {
        &self.surroundings.windows[Base::Registers as usize][BASE + register as usize]
    }

    #[inline(always)]
    fn entry_sp(self) -> i32 {
        self.register(Sp).get()
    }

    #[inline(always)]
    fn slot(self, slot: Operand) -> &'a Cell<i32> {
        &self.surroundings.windows[slot.window()][SLACK + slot.index()]
    }

    #[inline(always)]
    fn slots(self, first: Operand, count: usize) -> &'a [Cell<i32>] {
        &self.surroundings.windows[first.window()][SLACK + first.index()..][..count]
    }

    /// The `count` words from `address`, if they are all in memory and past the code.
    #[inline(always)]
    fn writable(self, address: i32, count: usize) -> Option<&'a [Cell<i32>]> {
        let first = index(address);
        if first < self.surroundings.code_end {
            None
        } else {
            self.surroundings.memory.get(first..first + count)
        }
    }
}

/// An address as an index, which for a negative one is past the end of any memory.
#[inline(always)]
fn index(address: i32) -> usize {
    address.cast_unsigned() as usize
}

/// Copies between slices of equal length that may overlap.
#[inline(always)]
fn copy(words: Words, from: &[Cell<i32>], to: &[Cell<i32>]) {
    match words {
        Words::One => to[0].set(from[0].get()),
        Words::Two => {
            let (first, second) = (from[0].get(), from[1].get());
            to[0].set(first);
            to[1].set(second);
        }
        Words::Many => copy_many(from, to),
    }
}

#[inline(never)]
fn copy_many(from: &[Cell<i32>], to: &[Cell<i32>]) {
    let pairs = from.iter().zip(to);
    let copy_one = |(from, to): (&Cell<i32>, &Cell<i32>)| to.set(from.get());
    if from.as_ptr() < to.as_ptr() {
        pairs.rev().for_each(copy_one)
    } else {
        pairs.for_each(copy_one)
    }
}
