use crate::Warnings;
use nanopass::{Diagnostic, Node, pass};
use splc_irs::spl::Constructor;
use splc_irs::spl::checked::{Program, Statement, StatementForm};

/// Warns of a statement that gives a function and drops it, which suggests a missing argument.
#[pass]
pub(super) fn warn_partial_calls(program: &mut Program, warnings: &Warnings) {
    if !program.dialect.rules().is_curried {
        return;
    }
    program.walk(|statement: &Statement| {
        if let StatementForm::Discard { type_, .. } = &*statement.form
            && type_.constructor() == Some(Constructor::Function)
        {
            let warning = Diagnostic::warning(statement.span, "this call only gives a function");
            warnings.add(warning.with_remark("is an argument missing?"));
        }
    });
}
