use crate::Warnings;
use nanopass::pass;
use splc_irs::Author;
use splc_irs::spl::resolved::{Program, Statement, StatementForm};

/// Warns of statements that follow one that returns on every path.
#[pass]
pub(super) fn warn_unreachable(program: &mut Program, warnings: &Warnings) {
    for function in program.functions.iter().filter(|function| function.author == Author::User) {
        always_returns(&function.body, warnings);
    }
}

fn always_returns(statement: &Statement, warnings: &Warnings) -> bool {
    match &*statement.form {
        StatementForm::Return { .. } => true,
        StatementForm::If { then, otherwise, .. } => {
            [then, otherwise].map(|arm| always_returns(arm, warnings)) == [true; 2]
        }
        StatementForm::While { body, .. } => {
            always_returns(body, warnings);
            false
        }
        StatementForm::Block { statements } => {
            let last = statements.iter().position(|each| always_returns(each, warnings));
            if let Some([last, next, ..]) = last.map(|position| &statements[position..]) {
                warnings.unreachable(next.span, last.span, "this always returns");
            }
            last.is_some()
        }
        _ => false,
    }
}
