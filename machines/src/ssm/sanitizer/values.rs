//! Which kinds of word may be computed with, and what comes of it.

use splc_irs::ssm::Opcode::*;

use super::Kind::{self, *};
use super::{Checked, Finding, Mistake, Sanitizer, Word};
use crate::ssm::Machine;

/// What an instruction wants a word for, other than to copy it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Operand,
    Condition,
    Output,
    Address,
    Target,
}

impl Sanitizer<'_> {
    #[inline]
    pub(super) fn pop_for(&mut self, usage: Use) -> Checked<Word> {
        self.check_frame_is_kept(self.sp)?;
        let word = self.pop()?;
        self.check_use(word, usage).map(|()| word)
    }

    #[inline]
    pub(super) fn check_use(&self, word: Word, usage: Use) -> Checked {
        match word.kind() {
            // Following a saved MP leads to the caller's frame, as a static link does.
            SavedMp if usage == Use::Address => Ok(()),
            Unset | ReturnAddress | SavedMp => Err(self.misuse(word, usage)),
            _ => Ok(()),
        }
    }

    /// A binary operator.
    #[inline]
    pub(super) fn operate(&mut self, machine: &Machine<'_>) -> Checked {
        let opcode = self.instruction.opcode;
        self.check_frame_is_kept(self.sp)?;
        let (divisor, right) = (self.top(machine), self.pop()?);
        self.check_frame_is_kept(self.sp)?;
        let left = self.pop()?;
        if matches!(opcode, Div | Mod) && divisor == 0 {
            let finding = self.mistake(Mistake::Fault, "divides by zero");
            self.foreseen = Some(self.with_origin(finding, right));
        }
        let is_number = |word: Word| matches!(word.kind(), Number | Unknown);
        let result = match opcode {
            _ if is_number(left) && is_number(right) => self.make(Number),
            Add | Sub if is_number(right) && left.kind() != ReturnAddress => self.sum(left)?,
            Add if is_number(left) && right.kind() != ReturnAddress => self.sum(right)?,
            // Two addresses in one region have an order and a distance.
            Sub | Eq | Ne | Lt | Gt | Le | Ge if share_region(left.kind(), right.kind()) => {
                self.make(Number)
            }
            _ => {
                self.check_use(left, Use::Operand)?;
                self.check_use(right, Use::Operand)?;
                self.make(Number)
            }
        };
        self.push(result);
        Ok(())
    }

    fn sum(&self, word: Word) -> Checked<Word> {
        if word.kind() == Unset {
            Err(self.misuse(word, Use::Operand))
        } else {
            Ok(self.displace(word))
        }
    }

    /// `word` plus a number.
    #[inline]
    pub(super) fn displace(&self, word: Word) -> Word {
        match word.kind() {
            Cell => word.copied_by(self.pc).with_kind(HeapAddress),
            Number | Unknown => self.make(Number),
            _ => word.copied_by(self.pc),
        }
    }

    #[cold]
    pub(super) fn misuse(&self, word: Word, usage: Use) -> Box<Finding> {
        let kind = match word.kind() {
            Unset => Mistake::UnsetWord,
            ReturnAddress => Mistake::ReturnAddressAsNumber,
            SavedMp => Mistake::SavedMpAsNumber,
            _ => Mistake::WildJump,
        };
        let noun = noun(word.kind());
        let deed = match usage {
            Use::Operand => format!("computes with {noun}"),
            Use::Condition => format!("tests {noun}"),
            Use::Output => format!("prints {noun}"),
            Use::Address => format!("uses {noun} as an address"),
            Use::Target => format!("jumps to {noun}"),
        };
        let mut finding = self.with_origin(self.mistake(kind, deed), word);
        if matches!(self.code.opcode_at(word.moved_by()), Some(Ldl | Ldml)) && word.kind() != Unset
        {
            finding.notes.push(FRAME_LAYOUT.into());
        }
        finding
    }
}

pub(super) const FRAME_LAYOUT: &str = "after `bsr` and `link`, the last argument is at MP-2, \
    the return address at MP-1, the saved MP at MP, and the first local at MP+1";

fn share_region(one: Kind, other: Kind) -> bool {
    matches!(
        (one, other),
        (SavedMp | StackAddress, SavedMp | StackAddress)
            | (ReturnAddress, CodeAddress)
            | (CodeAddress, ReturnAddress)
    )
}

/// What a message calls a word of this kind.
pub(super) fn noun(kind: Kind) -> &'static str {
    match kind {
        Untouched | Unset => "a word that was never set",
        Number | Unknown => "a number",
        ReturnAddress => "a return address",
        SavedMp => "a saved MP",
        CodeAddress => "the address of a label",
        StackAddress => "an address on the stack",
        Cell | HeapAddress => "an address in the heap",
    }
}
