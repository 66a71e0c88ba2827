//! The code that no form stands for: starting up, labelling the stack, and reporting faults.

use super::Emitter;
use nanopass::{Span, Symbol};
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Hp, Mp, R5, Sp};
use splc_irs::ssm::trap;
use splc_irs::textbook::framed::Function;
use splc_irs::{ENTRY, fault};

impl Emitter {
    /// The globals are at the bottom of the stack, and `R5` points just below them.
    pub(super) fn start_up(&mut self, globals: &[Symbol]) {
        if self.memory.has_heap {
            self.code.emit_with(Ldc, self.memory.first_hp).emit_with(Str, Hp);
        }
        if !globals.is_empty() {
            self.code.emit_with(Ldr, Sp).emit_with(Str, R5);
        }
        for &global in globals {
            self.code.emit_with(Ldc, 0).comment(global).annote(Sp, 0, "red", global);
        }
        self.code.emit_with(Bsr, self.labels[&ENTRY.into()]).emit(Halt);
    }

    /// Has the window of the Java machine name each word of the new frame.
    pub(super) fn annotate_frame(&mut self, function: &Function) {
        self.code.annote(Mp, 0, "gray", format!("frame of {}", self.current));
        for slot in &function.frame {
            let colour = if slot.offset < 0 { "blue" } else { "green" };
            self.code.annote(Mp, slot.offset, colour, slot.name.text());
        }
    }

    /// Pops a word, and ends the program with `message` if it is zero.
    pub(super) fn fault_if_zero(&mut self, message: Symbol) {
        let entry = self.faults.entry(message);
        let routine = *entry.or_insert_with(|| self.code.fresh_label(message.as_str()));
        self.code.emit_with(Brf, routine);
    }

    pub(super) fn fault_routines(&mut self) {
        if self.memory.has_heap {
            self.stack_check();
        }
        if self.faults.is_empty() {
            return;
        }
        let report = self.code.fresh_label("report_fault");
        for (message, &routine) in &self.faults {
            self.code.routine(routine, Span::NONE);
            self.code.emit_with(Ldc, 0);
            for character in message.as_str().chars().rev().filter(|&it| it != '\0') {
                self.code.emit_with(Ldc, character as i32).comment(format!("'{character}'"));
            }
            self.code.emit_with(Bra, report);
        }
        self.report_routine(report);
    }

    /// The machine would let the stack grow into the heap in silence.
    fn stack_check(&mut self) {
        self.code.routine(self.check_stack, Span::NONE);
        self.code.emit_with(Ldr, Sp).emit_with(Ldc, self.memory.stack_limit).emit(Lt);
        self.fault_if_zero(fault::STACK_OVERFLOW.into());
        self.code.emit(Ret);
    }

    /// Prints the characters on the stack, down to a zero.
    fn report_routine(&mut self, report: Symbol) {
        let (next, end) =
            (self.code.fresh_label("report_next"), self.code.fresh_label("report_end"));
        self.code.routine(report, Span::NONE);
        self.code.emit_with(Trap, trap::FAULT_MESSAGE).comment("the Java machine ignores this");
        self.code.label(next);
        self.code.emit_with(Lds, 0).emit_with(Brf, end);
        self.code.emit_with(Trap, trap::PRINT_CHAR).emit_with(Bra, next);
        self.code.label(end);
        self.code.emit(Halt);
    }
}
