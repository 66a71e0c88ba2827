//! Checks, and the code that reports their failure.

use super::Selector;
use indexmap::IndexMap;
use nanopass::{Span, Symbol};
use rustc_hash::FxBuildHasher;
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::{Program, trap};

#[derive(Default)]
pub(super) struct Routines {
    /// The routine that reports each message.
    messages: IndexMap<Symbol, Symbol, FxBuildHasher>,
    /// The stubs that the current function needs, by their routine and the source of their check.
    stubs: IndexMap<(Symbol, Span), Symbol, FxBuildHasher>,
}

impl Selector {
    /// Faults if the word on top of the stack is zero.
    pub(super) fn require(&mut self, message: Symbol) {
        let (span, leaves_trace) = (self.code.span, self.memory >= Program::TRACING_MEMORY);
        let mut target = self.fault_routine(message);
        let (code, stubs) = (&mut self.code, &mut self.faults.stubs);
        if leaves_trace {
            target =
                *stubs.entry((target, span)).or_insert_with(|| code.fresh_label(target.as_str()));
        }
        code.emit(Brf, &[target.into()]);
    }

    /// Faults in any case. Unlike a jump, a call tells where that was.
    pub(super) fn fail(&mut self, message: Symbol) {
        let routine = self.fault_routine(message);
        self.code.emit(Bsr, &[routine.into()]);
    }

    /// The label of the routine that reports `message`.
    pub(super) fn fault_routine(&mut self, message: Symbol) -> Symbol {
        let label = || self.code.fresh_label(message.as_str());
        *self.faults.messages.entry(message).or_insert_with(label)
    }

    /// A stub calls its routine, so that the return address tells which check failed.
    pub(super) fn fault_stubs(&mut self) {
        for ((routine, span), label) in std::mem::take(&mut self.faults.stubs) {
            self.code.span = span;
            self.code.label(label);
            self.code.emit(Bsr, &[routine.into()]);
        }
    }

    /// Each routine pushes a zero and then its message, packed several characters to a word.
    pub(super) fn fault_routines(&mut self) {
        let messages = std::mem::take(&mut self.faults.messages);
        if messages.is_empty() {
            return;
        }
        let bits = if messages.keys().all(|message| message.as_str().is_ascii()) { 7 } else { 21 };
        let report = self.code.fresh_label("report_fault");
        for (message, label) in messages {
            self.code.routine(label);
            self.code.emit(Ldc, &[0.into()]);
            let characters: Vec<_> =
                message.as_str().chars().filter(|&next| next != '\0').collect();
            for group in characters.chunks(31 / bits as usize).rev() {
                let word = group.iter().rfold(0, |word, &next| word << bits | next as i32);
                self.code.emit(Ldc, &[word.into()]);
            }
            self.code.emit(Bra, &[report.into()]);
        }
        self.report_routine(report, bits);
    }

    fn report_routine(&mut self, report: Symbol, bits: i32) {
        let [character, word] = [(); 2].map(|()| self.code.fresh_label(report.as_str()));
        let code = &mut self.code;
        code.routine(report);
        code.emit(Trap, &[trap::FAULT_MESSAGE.into()]);
        code.emit(Bra, &[word.into()]);
        code.label(character);
        code.emit(Lds, &[0.into()]);
        code.emit(Ldc, &[((1 << bits) - 1).into()]);
        code.emit(And, &[]);
        code.emit(Trap, &[trap::PRINT_CHAR.into()]);
        code.emit(Ldc, &[bits.into()]);
        code.emit(Lsr, &[]);
        code.emit(Lds, &[0.into()]);
        code.emit(Brt, &[character.into()]);
        code.emit(Ajs, &[(-1).into()]);
        code.label(word);
        code.emit(Lds, &[0.into()]);
        code.emit(Brt, &[character.into()]);
        code.emit(Ajs, &[(-1).into()]);
        code.emit(Halt, &[]);
    }
}
