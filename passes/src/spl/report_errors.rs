use nanopass::{Diagnostic, Diagnostics, Span, pass};
use splc_irs::spl::{Complaint, checked, inferred};

/// Rejects the program if any check has found an error. They are given in source order.
#[pass(inferred => checked, error = Diagnostics, drops(errors, classes))]
impl ReportErrors {
    fn program(&mut self, program: inferred::Program) -> Result<checked::Program, Diagnostics> {
        if program.errors.is_empty() {
            return self.default_program(program);
        }
        Err(Complaint::report(program.errors))
    }

    fn on_typed(value: checked::Expr) -> checked::Expr {
        value
    }

    fn on_invalid(span: Span) -> Result<checked::Expr, Diagnostics> {
        Err(Diagnostic::error(span, "this expression is invalid").into())
    }
}
