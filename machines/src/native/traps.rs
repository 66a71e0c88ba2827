//! Every fault is a trap of the processor. The instruction that traps tells which fault it is.

use super::{Ending, Fault};
use cranelift_codegen::ir::{SourceLoc, TrapCode};
use nanopass::{Span, Symbol};
use splc_irs::fault;

/// A check failed. Its place has the message.
pub(super) const FAILED_CHECK: TrapCode = TrapCode::unwrap_user(1);
/// The program used up its steps.
pub(super) const STEP_LIMIT: TrapCode = TrapCode::unwrap_user(2);
/// A block that cannot be left was left.
pub(super) const UNREACHABLE: TrapCode = TrapCode::unwrap_user(3);

/// Stands for a message that the program makes as it runs. main.c knows it too.
pub(super) const OWN_MESSAGE: &str = "\u{1}";

/// The places where a program can fault. Cranelift carries their numbers as source locations.
#[derive(Clone, Debug, Default)]
pub(super) struct Places(Vec<Fault>);

impl Places {
    pub(super) fn add(&mut self, message: impl Into<Symbol>, span: Span) -> SourceLoc {
        self.0.push(Fault { message: message.into(), span });
        SourceLoc::new(self.0.len() as u32 - 1)
    }

    pub(super) fn span(&self, place: SourceLoc) -> Span {
        self.0.get(place.bits() as usize).map_or(Span::NONE, |noted| noted.span)
    }

    /// What it means that an instruction from `place` traps with `code`. A fault is put at `span`.
    ///
    /// The code comes first, because a load may have become part of a check's instruction.
    pub(super) fn explain(&self, code: TrapCode, place: SourceLoc, span: Span) -> Ending {
        let message = match (code, self.0.get(place.bits() as usize)) {
            (FAILED_CHECK, Some(noted)) => noted.message,
            (STEP_LIMIT, _) => return Ending::StepLimit,
            (TrapCode::HEAP_OUT_OF_BOUNDS, _) => fault::BAD_ADDRESS.into(),
            (TrapCode::STACK_OVERFLOW, _) => fault::STACK_OVERFLOW.into(),
            (TrapCode::INTEGER_DIVISION_BY_ZERO, _) => fault::DIVISION_BY_ZERO.into(),
            _ => return Ending::Stuck,
        };
        Ending::Fault(Fault { message, span })
    }
}
