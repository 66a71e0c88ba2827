use crate::Warnings;
use nanopass::{Node, case, pass};
use splc_irs::lang0::unquoted::*;

/// Warns of an arm that cannot run because its test is a constant, as in `if (0) a else b`.
#[pass]
pub(super) fn warn_constant_tests(program: &mut Program, warnings: &Warnings) {
    program.walk(|expr: &Expr| {
        case!(match &expr {
            If(test @ Nil, then, _) | IfThen(test @ Nil, then) => {
                warnings.unreachable(then.span, test.span, "nil fails a test");
            }
            If(test, _, otherwise) if is_true(test) => {
                warnings.unreachable(otherwise.span, test.span, "only nil fails a test");
            }
            _ => {}
        })
    });
}

fn is_true(test: &Expr) -> bool {
    matches!(*test.form, ExprForm::Number { .. } | ExprForm::Text { .. } | ExprForm::Quote { .. })
}
