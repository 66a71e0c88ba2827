use nanopass::{Name, pass};
use splc_irs::spl::slotless::*;

/// Evaluates the arguments and tuples of &SPL into variables, from right to left.
///
/// Afterwards their order no longer matters, so later passes can take it to be left to right.
#[pass]
pub fn order_arguments(program: &mut Program) {
    if program.dialect.rules().right_to_left {
        Orderer.visit_program(program);
    }
}

struct Orderer;

impl VisitMut for Orderer {
    fn visit_expr(&mut self, expr: &mut Expr) {
        walk_expr_mut(self, expr);
        let mut operands: Vec<&mut Expr> = match &mut *expr.form {
            ExprForm::Call { function, arguments } => {
                [function].into_iter().chain(arguments).collect()
            }
            ExprForm::Tuple { first, second } => vec![first, second],
            _ => return,
        };
        operands.retain(|operand| {
            !matches!(
                *operand.form,
                ExprForm::Word { .. } | ExprForm::Local { .. } | ExprForm::Reference { .. }
            )
        });
        // The leftmost comes last anyway.
        let early = operands.into_iter().skip(1).rev().map(|operand| {
            let name = Name::fresh("argument");
            Statement::declare(name, std::mem::replace(operand, Expr::local(name)))
        });
        let statements: Vec<_> = early.collect();
        if !statements.is_empty() {
            let span = expr.span;
            *expr = Expr::do_(statements, std::mem::replace(expr, Expr::word(0))).at(span);
        }
    }
}
