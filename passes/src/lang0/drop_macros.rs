use nanopass::pass;
use splc_irs::lang0::{macroless as to, resolved as from};

/// Drops the definitions of macros, which were kept only to have their names checked.
#[pass]
pub fn drop_macros(program: from::Program) -> to::Program {
    let keep = |from::Statement { span, form }| match *form {
        from::StatementForm::Define { name, value } => {
            Some(to::Statement::define(name, value).at(span))
        }
        from::StatementForm::Evaluate { value } => Some(to::Statement::evaluate(value).at(span)),
        from::StatementForm::Macro { .. } => None,
    };
    to::Program::new(program.statements.into_iter().filter_map(keep).collect()).at(program.span)
}
