use crate::Warnings;
use nanopass::pass;
use splc_irs::lang0::unquoted::{Expr, ExprForm, Program, Visit, walk_expr};

/// Warns of an arm that cannot run because its test is a constant, as in `if (0) a else b`.
#[pass]
pub fn warn_constant_tests(program: &mut Program, warnings: &Warnings) {
    Search(warnings).visit_program(program);
}

struct Search<'a>(&'a Warnings);

impl Visit<'_> for Search<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::If { test, then, .. } | ExprForm::IfThen { test, then }
                if matches!(*test.form, ExprForm::Nil) =>
            {
                self.0.unreachable(then.span, test.span, "nil fails a test");
            }
            ExprForm::If { test, otherwise, .. } if is_true(test) => {
                self.0.unreachable(otherwise.span, test.span, "only nil fails a test");
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}

fn is_true(test: &Expr) -> bool {
    matches!(*test.form, ExprForm::Number { .. } | ExprForm::Text { .. } | ExprForm::Quote { .. })
}
