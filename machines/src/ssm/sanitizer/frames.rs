//! The words that hold a frame together: the return address, the saved MP and the locals.

use std::ops::RangeInclusive;

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::Mp;

use super::Flag::{Local, OnlyCopy};
use super::Kind::*;
use super::values::{FRAME_LAYOUT, noun};
use super::{Checked, Finding, Mistake, Sanitizer, Word};
use crate::ssm::Machine;

impl Sanitizer<'_> {
    pub(super) fn link(&mut self, machine: &Machine<'_>, locals: i32) {
        self.push(self.make(SavedMp));
        self.registers[Mp as usize] = self.make(StackAddress);
        self.make_room(machine, locals, true);
    }

    pub(super) fn unlink(&mut self, machine: &Machine<'_>) -> Checked {
        self.check_no_leak()?;
        let mp = machine.registers[Mp];
        if self.is_callers_frame(mp) || !self.stack.allows(mp.saturating_sub(1)) {
            return Err(self.mistake(Mistake::UnlinkWithoutLink, "has no `link` to undo"));
        }
        let saved = self.memory.read(mp);
        let is_mp = matches!(saved.kind(), SavedMp | StackAddress | Unknown);
        if !is_mp && machine.memory.contains(mp) {
            let kind = Mistake::SavedMpOverwritten;
            let deed = format!("finds {} where the saved MP should be", noun(saved.kind()));
            let by_store = self.blame_store(saved, kind, "a saved MP");
            return Err(
                by_store.unwrap_or_else(|| self.with_origin(self.mistake(kind, deed), saved))
            );
        }
        self.registers[Mp as usize] = self.make(StackAddress);
        self.sp = mp.wrapping_sub(1);
        Ok(())
    }

    /// Whether `mp` is still the caller's, so that `unlink` would lose the return address. A program
    /// that has put MP back there by itself means to, in order to throw an exception.
    fn is_callers_frame(&self, mp: i32) -> bool {
        let Some(call) = self.calls.last().filter(|call| call.mp == mp) else { return false };
        let (register, word) = (self.register(Mp), self.memory.get(call.sp));
        let is_put_back = register.moved_by() != register.made_by();
        let is_on_stack = (mp..=self.sp).contains(&call.sp);
        word.kind() == ReturnAddress && word.is(OnlyCopy) && is_on_stack && !is_put_back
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

    /// Objects to an `ajs` that drops the saved MP along with the words above it.
    pub(super) fn check_frame_is_below(
        &self,
        machine: &Machine<'_>,
        dropped: &RangeInclusive<i32>,
    ) -> Checked {
        let mp = machine.registers[Mp];
        let saved = self.memory.get(mp);
        if dropped.contains(&mp) && saved.kind() == SavedMp && saved.is(OnlyCopy) {
            return Err(self.underflow_into(saved));
        }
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
        let (kind, victim) = match old.kind() {
            _ if !old.is(OnlyCopy) || address > self.sp => return Ok(()),
            ReturnAddress if self.calls.iter().rev().any(|call| call.sp == address) => {
                (Mistake::ReturnAddressOverwritten, "a return address")
            }
            SavedMp if self.is_frame_of_call(machine, address) => {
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

    /// Whether `mp` marks the frame of an active call. Outside any, the old MP may never be needed.
    fn is_frame_of_call(&self, machine: &Machine<'_>, mp: i32) -> bool {
        let is_active = mp == machine.registers[Mp] || self.calls.iter().any(|call| call.mp == mp);
        is_active && self.calls.first().is_some_and(|outermost| mp > outermost.sp)
    }
}
