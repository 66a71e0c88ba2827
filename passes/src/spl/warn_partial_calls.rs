use crate::Warnings;
use nanopass::{Diagnostic, pass};
use splc_irs::spl::Constructor;
use splc_irs::spl::checked::{Program, Statement, StatementForm, Visit, walk_statement};

/// Warns of a statement that gives a function and drops it, which suggests a missing argument.
#[pass]
pub fn warn_partial_calls(program: &mut Program, warnings: &Warnings) {
    if program.dialect.rules().is_curried {
        Search(warnings).visit_program(program);
    }
}

struct Search<'a>(&'a Warnings);

impl Visit<'_> for Search<'_> {
    fn visit_statement(&mut self, statement: &Statement) {
        if let StatementForm::Discard { type_, .. } = &*statement.form
            && type_.constructor() == Some(Constructor::Function)
        {
            let warning = Diagnostic::warning(statement.span, "this call only gives a function");
            self.0.add(warning.with_remark("is an argument missing?"));
        }
        walk_statement(self, statement);
    }
}
