//! Jumps, calls and returns.

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Mp, Pc, Sp};

use super::Kind::*;
use super::values::{Use, noun};
use super::{Checked, Finding, Mistake, Sanitizer, Word};
use crate::ssm::{Instruction, Machine};

impl Sanitizer<'_> {
    /// The instruction at PC, which must still be as it was assembled.
    #[inline]
    pub(super) fn fetch(&self, machine: &Machine<'_>) -> Checked<Instruction> {
        let instruction = self.code.at(self.pc).instruction.expect("every jump has been checked");
        if self.code.is_patched
            && let mut addresses = (self.pc..instruction.following(self.pc))
            && let Some(address) =
                addresses.find(|&at| machine.memory[at as usize] != self.image.code()[at as usize])
        {
            let store = self.memory.get(address).moved_by();
            let mut finding = self.mistake_at(
                store,
                Mistake::StoreIntoCode,
                "overwrites an instruction that runs later",
            );
            self.remark(&mut finding, self.pc, "this is the instruction");
            return Err(finding);
        }
        Ok(instruction)
    }

    /// Objects unless `word`, whose value is `target`, can be meant as a place in the code.
    pub(super) fn check_jump(&self, word: Word, target: i32) -> Checked {
        match word.kind() {
            ReturnAddress | CodeAddress | Unknown => Ok(()),
            // A compiler may work out addresses itself, or keep them in a form of its own.
            Number
                if target != 0
                    && self.code.at(target).instruction.is_some()
                    && self.is_landing_place(target) =>
            {
                Ok(())
            }
            _ => Err(self.misuse(word, Use::Target)),
        }
    }

    fn is_landing_place(&self, address: i32) -> bool {
        let previous =
            (1..=3).find_map(|back| self.code.at(address.wrapping_sub(back)).instruction);
        self.image.label_at(address).is_some() || previous.is_some_and(|it| !it.falls_through())
    }

    pub(super) fn check_return(&mut self, machine: &Machine<'_>) -> Checked {
        let word = self.memory.get(self.sp);
        let is_address = match word.kind() {
            ReturnAddress | CodeAddress | Unknown => true,
            kind => kind == Number && self.code.at(self.top(machine)).is_named,
        };
        if !is_address || !self.stack.allows(self.sp.wrapping_sub(1)) {
            self.check_no_leak()?;
            return Err(self.bad_return(machine, word));
        }
        self.pop()?;
        let mp = machine.registers[Mp];
        if let Some(call) = self.calls.last()
            && call.mp != mp
            && mp > call.sp
            && call.return_address == machine.memory.word(self.sp.wrapping_add(1)).unwrap_or(0)
            && self.code.opcode_at(self.register(Mp).made_by()) == Some(Link)
        {
            let deed = "leaves MP in the frame that it returns from, for want of an `unlink`";
            let mut finding = self.mistake(Mistake::MissingUnlink, deed);
            self.remark(&mut finding, self.register(Mp).made_by(), "this opens the frame");
            return Err(finding);
        }
        Ok(())
    }

    #[cold]
    fn bad_return(&self, machine: &Machine<'_>, word: Word) -> Box<Finding> {
        let Some(call) = self.calls.last() else {
            let mut finding =
                self.mistake(Mistake::ReturnWithoutCall, "has no call to return from");
            let function = self.code.functions.name(self.pc);
            finding.notes.push(match self.code.functions.entry(self.pc) {
                Some(0) => "a program ends with `halt`".into(),
                _ => format!("`{function}` was not reached by `bsr`: is a `halt` missing before it, or does a `bra` lead to it?"),
            });
            return finding;
        };
        let (mp, taken) = (machine.registers[Mp], noun(word.kind()));
        let saved_mp = self.memory.get(mp);
        if mp > call.sp && mp <= self.sp && saved_mp.kind() == SavedMp {
            let deed =
                format!("takes {taken} for the return address, because an `unlink` is missing");
            let mut finding = self.mistake(Mistake::MissingUnlink, deed);
            self.remark(
                &mut finding,
                saved_mp.made_by(),
                "this opens a frame, which is still on the stack",
            );
            return finding;
        }
        let kind = Mistake::ReturnAddressOverwritten;
        if self.sp == call.sp
            && let Some(finding) = self.blame_store(word, kind, "a return address")
        {
            return finding;
        }
        let words =
            |count: i32| if count == 1 { "1 word".into() } else { format!("{count} words") };
        let (kind, reason) = match self.sp.saturating_sub(call.sp) {
            0 => (kind, "it has been overwritten".into()),
            more @ 1.. => (
                Mistake::UnbalancedStack,
                format!("the function leaves {} on the stack", words(more)),
            ),
            fewer => (
                Mistake::UnbalancedStack,
                format!("the function pops {} too many", words(fewer.saturating_neg())),
            ),
        };
        let deed = format!("takes {taken} for the return address, because {reason}");
        self.with_origin(self.mistake(kind, deed), word)
    }

    /// Checks where the instruction has led, and takes note of calls and loops.
    #[inline]
    pub(super) fn follow_control(&mut self, machine: &Machine<'_>) -> Checked {
        let target = machine.registers[Pc];
        let next = self.code.at(target);
        if next.instruction.is_none() {
            let place = match self.image.line_at(target) {
                Some(line) => format!("in the middle of the instruction on line {line}"),
                None => "outside the code".into(),
            };
            return Err(
                self.mistake(Mistake::WildJump, format!("jumps to address {target}, {place}"))
            );
        }
        self.calls.follow(self.instruction, machine);
        match self.instruction.opcode {
            Bra | Brf | Brt
                if target <= self.pc && machine.memory.contains(machine.registers[Sp]) =>
            {
                self.turn(target, machine.registers[Sp]);
            }
            Bra | Bsr | Jsr | Ret => {}
            _ if (next.is_called || target == self.code.end())
                && target == self.instruction.following(self.pc) =>
            {
                self.check_running_on(target)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Objects if a function that was called runs on into `target`, and cannot mean to.
    fn check_running_on(&self, target: i32) -> Checked {
        let Some(call) = self.calls.last() else { return Ok(()) };
        let place = match self.code.opcode_at(target) {
            Some(Link) => format!("into `{}`", self.code.functions.name(target)),
            // It makes no difference if the caller would only halt, or has no more code.
            Some(Halt)
                if self.code.opcode_at(call.return_address) != Some(Halt)
                    && self.code.functions.entry(call.return_address)
                        != Some(call.return_address)
                    && target == self.code.end() =>
            {
                "off the end of the code".into()
            }
            _ => return Ok(()),
        };
        // Without a frame of its own, it may be a second entry to the function that follows.
        let has_had_frame = self
            .code
            .functions
            .entry(self.pc)
            .is_some_and(|entry| self.code.opcode_at(entry) == Some(Link));
        if !has_had_frame && target != self.code.end() {
            return Ok(());
        }
        let function = self.code.functions.name(self.pc);
        Err(self.mistake(
            Mistake::MissingReturn,
            format!("ends `{function}`, which runs on {place} for want of a `ret`"),
        ))
    }
}
