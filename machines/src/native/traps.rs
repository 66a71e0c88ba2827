//! Every fault is a trap of the processor. The instruction that traps tells which fault it is.

use super::Ending;
use cranelift_codegen::ir::{SourceLoc, TrapCode};
use nanopass::{Span, Symbol};
use splc_irs::fault;

/// A check failed. Its place has the message.
pub const FAILED_CHECK: TrapCode = TrapCode::unwrap_user(1);
/// The program used up its steps.
pub const STEP_LIMIT: TrapCode = TrapCode::unwrap_user(2);
/// A block that cannot be left was left.
pub const UNREACHABLE: TrapCode = TrapCode::unwrap_user(3);

/// Stands for a message that the program makes as it runs. main.c knows it too.
pub const OWN_MESSAGE: &str = "\u{1}";

/// A failure of the program that every target defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    /// What went wrong.
    pub message: Symbol,
    /// Where in the source, if that is known.
    pub span: Span,
}

/// The places where a program can fault. Cranelift carries their numbers as source locations.
#[derive(Clone, Debug, Default)]
pub struct Places(Vec<Fault>);

impl Places {
    pub fn add(&mut self, message: impl Into<Symbol>, span: Span) -> SourceLoc {
        self.0.push(Fault { message: message.into(), span });
        SourceLoc::new(self.0.len() as u32 - 1)
    }

    /// What it means that an instruction from `place` traps with `code`.
    ///
    /// The code comes first, because a load may have become part of a check's instruction.
    pub fn explain(&self, code: TrapCode, place: SourceLoc) -> Ending {
        let noted = self.0.get(place.bits() as usize);
        let fault = |message: &str| {
            let span = noted.map_or(Span::NONE, |noted| noted.span);
            Ending::Fault(Fault { message: message.into(), span })
        };
        match code {
            FAILED_CHECK => noted.copied().map_or(Ending::Stuck, Ending::Fault),
            STEP_LIMIT => Ending::StepLimit,
            TrapCode::HEAP_OUT_OF_BOUNDS => fault(fault::BAD_ADDRESS),
            TrapCode::STACK_OVERFLOW => fault(fault::STACK_OVERFLOW),
            TrapCode::INTEGER_DIVISION_BY_ZERO => fault(fault::DIVISION_BY_ZERO),
            _ => Ending::Stuck,
        }
    }
}
