//! The stack: where it ends, and the words in it that hold a frame together.

use rustc_hash::FxHashMap;
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Mp, Sp};

use super::Flag::{Local, OnlyCopy};
use super::Kind::*;
use super::addresses::Pointer;
use super::values::{FRAME_LAYOUT, Use, noun};
use super::{Checked, Finding, Mistake, Sanitizer, Word};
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

    /// Objects if the word at `address`, which is being used up, is part of a frame.
    #[inline]
    pub(super) fn check_frame_is_kept(&self, address: i32) -> Checked {
        let word = self.memory.get(address);
        if word.is(Local) || word.kind() == SavedMp && word.is(OnlyCopy) {
            return Err(self.underflow_into(word));
        }
        Ok(())
    }

    #[cold]
    fn underflow_into(&self, word: Word) -> Box<Finding> {
        let victim = if word.is(Local) { "a local" } else { "the saved MP" };
        let deed = format!("pops more words than its function has pushed, and so takes {victim}");
        self.with_origin(self.mistake(Mistake::StackUnderflow, deed), word)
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
        // Before anything is on the stack, this only chooses where it starts.
        if self.step == 1 {
            self.stack.floor = self.sp.wrapping_add(distance);
        }
        let top = self.sp;
        let lowest = self.pop_several(distance.saturating_neg())?;
        let mp = machine.registers[Mp];
        let saved = self.memory.get(mp);
        if (lowest..=top).contains(&mp) && saved.kind() == SavedMp && saved.is(OnlyCopy) {
            return Err(self.underflow_into(saved));
        }
        for address in lowest.max(0)..=top.min(machine.memory.size() as i32) {
            if self.memory.get(address).is(Local) {
                self.expose(address, machine.memory.word(address).unwrap_or(0));
            }
        }
        Ok(())
    }

    /// Raises SP by `count`. If the words are `new`, what earlier frames left in them does not count.
    fn make_room(&mut self, machine: &Machine<'_>, count: i32, new: bool) {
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

    pub(super) fn link(&mut self, machine: &Machine<'_>, locals: i32) {
        self.push(self.make(SavedMp));
        self.registers[Mp as usize] = self.make(StackAddress);
        self.make_room(machine, locals, true);
    }

    pub(super) fn unlink(&mut self, machine: &Machine<'_>) -> Checked {
        self.check_no_leak()?;
        let mp = machine.registers[Mp];
        let saved = self.memory.get(mp);
        // If MP is still the caller's, this would take the return address along with the frame. A
        // program that has put MP back there by itself means to, in order to throw an exception.
        let is_put_back = self.register(Mp).moved_by() != self.register(Mp).made_by();
        let is_callers = self.calls.last().is_some_and(|call| {
            let word = self.memory.get(call.sp);
            let is_lost = word.kind() == ReturnAddress
                && word.is(OnlyCopy)
                && (mp..=self.sp).contains(&call.sp);
            call.mp == mp && is_lost && !is_put_back
        });
        if is_callers || mp <= self.stack.floor && !self.stack.is_floor_a_guess {
            return Err(self.mistake(Mistake::UnlinkWithoutLink, "has no `link` to undo"));
        }
        if !matches!(saved.kind(), SavedMp | StackAddress | Unknown) && machine.memory.contains(mp)
        {
            if let Some(finding) =
                self.blame_store(saved, Mistake::SavedMpOverwritten, "a saved MP")
            {
                return Err(finding);
            }
            let deed = format!("finds {} where the saved MP should be", noun(saved.kind()));
            return Err(self.with_origin(self.mistake(Mistake::SavedMpOverwritten, deed), saved));
        }
        self.memory.read(mp);
        self.registers[Mp as usize] = self.make(StackAddress);
        self.sp = mp.wrapping_sub(1);
        Ok(())
    }

    pub(super) fn set_mp(&mut self, machine: &Machine<'_>, word: Word, value: i32) {
        // `ldr MP; ldrr MP SP` is `link 0`, spelled out.
        let top = self.memory.get(self.sp);
        if word.kind() == StackAddress
            && value == self.sp
            && top.kind() == StackAddress
            && self.top(machine) == machine.registers[Mp]
        {
            self.memory.set(self.sp, Word::new(SavedMp, top.moved_by()));
        }
        let kind = if word.kind() == SavedMp { StackAddress } else { word.kind() };
        self.registers[Mp as usize] = word.copied_by(self.pc).with_kind(kind);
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

    /// Objects to a store that destroys the only way back to a caller.
    #[inline]
    pub(super) fn check_overwrite(
        &self,
        machine: &Machine<'_>,
        address: i32,
        old: Word,
    ) -> Checked {
        if !(old.is(OnlyCopy)
            && matches!(old.kind(), ReturnAddress | SavedMp)
            && address <= self.sp)
        {
            return Ok(());
        }
        let mut calls = self.calls.iter().rev();
        let (kind, victim) = match old.kind() {
            ReturnAddress if calls.any(|call| call.sp == address) => {
                (Mistake::ReturnAddressOverwritten, "a return address")
            }
            // Outside any call, nothing may ever need the old MP.
            SavedMp
                if address == machine.registers[Mp] && !self.calls.is_empty()
                    || calls.any(|call| call.mp == address) && address > self.calls[0].sp =>
            {
                (Mistake::SavedMpOverwritten, "a saved MP")
            }
            _ => return Ok(()),
        };
        let mut finding = self.with_origin(self.mistake(kind, format!("overwrites {victim}")), old);
        if matches!(self.instruction.opcode, Stl | Stml) {
            finding.notes.push(FRAME_LAYOUT.into());
        }
        Err(finding)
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
