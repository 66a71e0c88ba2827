//! Jumps, calls and returns.

use std::ops::Range;

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Mp, Pc, Sp};

use super::Kind::*;
use super::values::{Use, noun};
use super::{Checked, Finding, Mistake, Sanitizer, Word};
use crate::ssm::{Call, Instruction, Machine};

impl Sanitizer<'_> {
    /// The instruction at PC, which must still be as it was assembled.
    #[inline]
    pub(super) fn fetch(&self, machine: &Machine<'_>) -> Checked<Instruction> {
        let instruction = self.code.at(self.pc).instruction.expect("every jump has been checked");
        if self.code.is_patched {
            self.check_unchanged(machine, self.pc..instruction.following(self.pc))?;
        }
        Ok(instruction)
    }

    fn check_unchanged(&self, machine: &Machine<'_>, mut addresses: Range<i32>) -> Checked {
        let is_changed = |&at: &i32| machine.memory[at as usize] != self.image.code()[at as usize];
        let Some(address) = addresses.find(is_changed) else { return Ok(()) };
        let store = self.memory.get(address).moved_by();
        let deed = "overwrites an instruction that runs later";
        let mut finding = self.mistake_at(store, Mistake::StoreIntoCode, deed);
        self.remark(&mut finding, self.pc, "this is the instruction");
        Err(finding)
    }

    /// Objects unless `word`, whose value is `target`, can be meant as a place in the code.
    pub(super) fn check_jump(&self, word: Word, target: i32) -> Checked {
        match word.kind() {
            ReturnAddress | CodeAddress | Unknown => Ok(()),
            // A compiler may work out addresses itself, or keep them in a form of its own.
            Number if self.may_start_function(target) => Ok(()),
            _ => Err(self.misuse(word, Use::Target)),
        }
    }

    /// Whether an instruction starts at `address` that has a label, or that nothing runs on into.
    fn may_start_function(&self, address: i32) -> bool {
        let starts_at = |back| self.code.at(address.wrapping_sub(back)).instruction;
        let stands_apart = (1..=3).find_map(starts_at).is_some_and(|it| !it.falls_through());
        address != 0
            && starts_at(0).is_some()
            && (stands_apart || self.image.label_at(address).is_some())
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
                _ => format!(
                    "`{function}` was reached by a `bra`, or for want of a `halt` before it"
                ),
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
        let Some(&Call { return_address, .. }) = self.calls.last() else { return Ok(()) };
        let (code, functions) = (&self.code, &self.code.functions);
        let opens_frame = |address| code.opcode_at(address) == Some(Link);
        // Without a frame of its own, it may be a second entry to the function that follows.
        let runs_into_function =
            opens_frame(target) && functions.entry(self.pc).is_some_and(opens_frame);
        let is_caller_done = code.opcode_at(return_address) == Some(Halt)
            || functions.entry(return_address) == Some(return_address);
        let place = if runs_into_function {
            format!("into `{}`", functions.name(target))
        } else if target == code.end() && !is_caller_done {
            "off the end of the code".into()
        } else {
            return Ok(());
        };
        let deed = format!(
            "ends `{}`, which runs on {place} for want of a `ret`",
            functions.name(self.pc)
        );
        Err(self.mistake(Mistake::MissingReturn, deed))
    }
}
