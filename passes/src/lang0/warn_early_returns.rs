use crate::Warnings;
use nanopass::{Diagnostic, Node, pass};
use splc_irs::lang0::source::{Expr, ExprForm, Program};

/// Warns of a `return` that more of its block follows, since it does not leave the function.
#[pass]
pub(super) fn warn_early_returns(program: &mut Program, warnings: &Warnings) {
    program.walk(|expr: &Expr| {
        if let ExprForm::Block { items } = &*expr.form {
            items.iter().rev().skip(1).for_each(|item| dropped(item, warnings));
        }
    });
}

fn dropped(expr: &Expr, warnings: &Warnings) {
    match &*expr.form {
        ExprForm::Return { .. } => {
            let warning = Diagnostic::warning(expr.span, "this does not leave the function");
            warnings.add(warning.with_note("`return e` is just `e`; put the rest after an `else`"));
        }
        ExprForm::If { then, otherwise, .. } => {
            [then, otherwise].into_iter().for_each(|arm| dropped(arm, warnings))
        }
        ExprForm::IfThen { then: last, .. } | ExprForm::Let { body: last, .. } => {
            dropped(last, warnings)
        }
        ExprForm::Block { items } if let Some(last) = items.last() => dropped(last, warnings),
        _ => {}
    }
}
