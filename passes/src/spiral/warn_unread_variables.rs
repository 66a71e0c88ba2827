use crate::Warnings;
use nanopass::{AnyName, Name, Node, Span, pass};
use rustc_hash::FxHashSet;
use splc_irs::spiral::bound::{Expr, ExprForm, Program, Statement, StatementForm};

/// Warns of variables from `var` and `let` that are never read.
///
/// Those at the top of a module are exempt, since another program may import them.
#[pass]
pub(super) fn warn_unread_variables(program: &mut Program, warnings: &Warnings) {
    let unread: FxHashSet<_> = program.scopes().unread().map(|binding| binding.name).collect();
    let check = |name: Name, span: Span| {
        if unread.contains(&AnyName::Unique(name)) {
            warnings.unread(name.text(), span);
        }
    };
    let check_statement = |statement: &Statement| {
        if let StatementForm::Var { name, .. } = *statement.form {
            check(name, statement.span);
        }
    };
    program.body.iter().for_each(check_statement);
    program.walk(|expr: &Expr| match &*expr.form {
        ExprForm::Begin { body } => body.iter().for_each(check_statement),
        ExprForm::Let { variables, .. } => variables.iter().for_each(|it| check(it.0, it.1.span)),
        _ => {}
    });
}
