use crate::Warnings;
use nanopass::{Diagnostic, pass};
use splc_irs::lang0::source::{Expr, ExprForm, Program, Visit, walk_expr};

/// Warns of a `return` that more of its block follows, since it does not leave the function.
#[pass]
pub fn warn_early_returns(program: &mut Program, warnings: &Warnings) {
    Search(warnings).visit_program(program);
}

struct Search<'a>(&'a Warnings);

impl Visit<'_> for Search<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprForm::Block { items } = &*expr.form
            && let Some((_, dropped)) = items.split_last()
        {
            dropped.iter().for_each(|item| self.dropped(item));
        }
        walk_expr(self, expr);
    }
}

impl Search<'_> {
    fn dropped(&self, expr: &Expr) {
        match &*expr.form {
            ExprForm::Return { .. } => {
                let warning = Diagnostic::warning(expr.span, "this does not leave the function");
                self.0
                    .add(warning.with_note("`return e` is just `e`; put the rest after an `else`"));
            }
            ExprForm::If { then, otherwise, .. } => {
                [then, otherwise].into_iter().for_each(|arm| self.dropped(arm));
            }
            ExprForm::IfThen { then: last, .. } | ExprForm::Let { body: last, .. } => {
                self.dropped(last);
            }
            ExprForm::Block { items } => items.last().into_iter().for_each(|it| self.dropped(it)),
            _ => {}
        }
    }
}
