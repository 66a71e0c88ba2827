//! The stack: where it ends, and what lies just above it.

use rustc_hash::FxHashMap;
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Mp, Sp};

use super::Flag::Local;
use super::Kind::*;
use super::addresses::Pointer;
use super::values::Use;
use super::{Checked, Mistake, Sanitizer, Word};
use crate::ssm::Machine;

pub(super) struct Stack {
    /// SP when the stack is empty.
    floor: i32,
    /// Whether the stack may go on below `floor`, because the program has moved SP up by itself.
    is_floor_a_guess: bool,
    /// The words above SP that hold something which the program may want back, by address.
    exposed: FxHashMap<i32, Exposed>,
}

/// A word above SP, where the next push can overwrite it. That alone is no mistake: a program may
/// store a word first and make room for it afterwards, or never look at it again.
#[derive(Clone, Copy)]
struct Exposed {
    value: i32,
    /// The store that put it there, or the `ajs` that dropped it.
    pc: i32,
    call: u32,
}

impl Stack {
    pub(super) fn above(floor: i32) -> Stack {
        Stack { floor, is_floor_a_guess: false, exposed: FxHashMap::default() }
    }

    pub(super) fn floor(&self) -> i32 {
        self.floor
    }

    /// Whether the stack can be as low as `sp`.
    #[inline]
    pub(super) fn allows(&self, sp: i32) -> bool {
        sp >= self.floor || self.is_floor_a_guess
    }
}

impl Sanitizer<'_> {
    /// The value of the word that would be popped next.
    #[inline]
    pub(super) fn top(&self, machine: &Machine<'_>) -> i32 {
        machine.memory.word(self.sp).unwrap_or(0)
    }

    #[inline]
    pub(super) fn push(&mut self, word: Word) {
        self.sp = self.sp.wrapping_add(1);
        self.memory.set(self.sp, word.with(Local, false));
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Checked<Word> {
        self.pop_several(1).map(|address| self.memory.get(address))
    }

    /// Gives the address of the lowest.
    #[inline]
    pub(super) fn pop_several(&mut self, count: i32) -> Checked<i32> {
        let sp = self.sp.wrapping_sub(count);
        if count > 0 && !self.stack.allows(sp) {
            return Err(
                self.mistake(Mistake::StackUnderflow, "pops more words than the stack holds")
            );
        }
        self.sp = sp;
        Ok(sp.wrapping_add(1))
    }

    pub(super) fn adjust_stack(&mut self, machine: &Machine<'_>, distance: i32) -> Checked {
        if distance >= 0 {
            // Where a frame is set up, the words are locals. Elsewhere `ajs` may take back words
            // that were popped, since those keep their values.
            let previous = self.recent.earlier().next().and_then(|pc| self.code.opcode_at(pc));
            let are_locals = matches!(previous, Some(Bsr | Jsr | Link))
                || self.sp == machine.registers[Mp] && matches!(previous, Some(Ldrr | Str));
            self.make_room(machine, distance, are_locals);
            return Ok(());
        }
        // Before the first call of a program, this only chooses where the stack starts.
        if self.step == 1 && self.code.opcode_at(self.instruction.following(self.pc)) == Some(Bsr) {
            self.stack.floor = self.sp.wrapping_add(distance);
        }
        let top = self.sp.min(machine.memory.size() as i32);
        let dropped = self.pop_several(distance.saturating_neg())?.max(0)..=top;
        self.check_frame_is_below(machine, &dropped)?;
        for address in dropped {
            if self.memory.get(address).is(Local) {
                self.expose(address, machine.memory.word(address).unwrap_or(0));
            }
        }
        Ok(())
    }

    /// Raises SP by `count`. If the words are `new`, what earlier frames left in them does not count.
    pub(super) fn make_room(&mut self, machine: &Machine<'_>, count: i32, new: bool) {
        let is_local = self.instruction.opcode == Link;
        let top = self.sp.saturating_add(count).min(machine.memory.size() as i32);
        for address in self.sp.saturating_add(1).max(0)..=top {
            let old = self.memory.get(address);
            // A caller may have stored an argument there.
            let is_prepared = self.take_exposed(address).is_some_and(|exposed| {
                machine.memory.word(address) == Some(exposed.value) && old.moved_by() == exposed.pc
            });
            let word = if (new || old.kind() == Untouched) && !is_prepared {
                self.make(Unset)
            } else {
                old
            };
            self.memory.set(address, word.after_reading().with(Local, is_local));
        }
        self.sp = self.sp.wrapping_add(count);
    }

    /// The program puts `value` in SP.
    pub(super) fn move_stack(&mut self, word: Word, value: i32) -> Checked {
        self.check_use(word, Use::Address)?;
        if (self.stack.floor..=self.sp).contains(&value) {
            // This is `unlink`, spelled out.
            return if self.instruction.opcode == Ldrr { self.check_no_leak() } else { Ok(()) };
        }
        self.stack.floor = value;
        self.stack.is_floor_a_guess =
            word.kind() != Number || self.memory.get(value).kind() != Untouched;
        self.loops.forget();
        Ok(())
    }

    /// The word at `source` is being stored at `address`.
    #[inline]
    pub(super) fn note_store(
        &mut self,
        machine: &Machine<'_>,
        pointer: Pointer,
        address: i32,
        source: i32,
    ) {
        if address > self.sp && pointer.word.kind() == StackAddress {
            self.expose(address, machine.memory.word(source).unwrap_or(0));
        } else {
            self.take_exposed(address);
        }
    }

    fn expose(&mut self, address: i32, value: i32) {
        self.stack
            .exposed
            .insert(address, Exposed { value, pc: self.pc, call: self.call_number() });
    }

    #[inline]
    fn take_exposed(&mut self, address: i32) -> Option<Exposed> {
        if self.stack.exposed.is_empty() { None } else { self.stack.exposed.remove(&address) }
    }

    /// Objects to loading a local that lay above SP, and that a push has overwritten.
    #[inline]
    pub(super) fn check_local_survived(&self, machine: &Machine<'_>, address: i32) -> Checked {
        if !self.stack.exposed.is_empty()
            && matches!(self.instruction.opcode, Ldl | Ldml)
            && let Some(exposed) = self.stack.exposed.get(&address)
            && exposed.call == self.call_number()
            && machine.memory.word(address) != Some(exposed.value)
            && let Some(cause @ (Stl | Stml | Ajs)) = self.code.opcode_at(exposed.pc)
        {
            let word = self.memory.get(address);
            let deed = match cause {
                Ajs => "drops a local that is still needed, and the next pushes overwrite it",
                _ => "stores a local above SP, where the next pushes overwrite it",
            };
            let mut finding = self.mistake_at(exposed.pc, Mistake::LocalAboveStack, deed);
            self.remark(&mut finding, word.moved_by(), "this overwrites it");
            self.remark(&mut finding, self.pc, "and this expects to find it");
            finding.notes.push("`link N` makes room for the locals at MP+1 to MP+N".into());
            return Err(finding);
        }
        Ok(())
    }

    /// Objects if the instruction has made the stack share a word with the heap or the code.
    #[inline]
    pub(super) fn check_regions(&mut self, machine: &Machine<'_>) -> Checked {
        let sp = machine.registers[Sp];
        if self.stack.is_floor_a_guess {
            self.stack.floor = self.stack.floor.min(sp);
        }
        let bottom = self.stack.floor.saturating_add(1);
        if bottom <= sp && (0..self.code.end()).contains(&bottom) {
            let deed = format!("pushes a word at address {bottom}, which holds code");
            return Err(self.mistake(Mistake::StoreIntoCode, deed));
        }
        let shared = self.heap.start.max(bottom);
        if shared <= sp && shared < self.heap.end {
            let deed =
                format!("makes the stack and the heap overwrite each other at address {shared}");
            return Err(self.explain_overflow(self.mistake(Mistake::StackMeetsHeap, deed), sp));
        }
        Ok(())
    }
}
