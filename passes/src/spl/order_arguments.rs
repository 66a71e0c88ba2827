use nanopass::{Name, Node, pass};
use splc_irs::spl::slotless::*;

/// Evaluates the arguments and tuples of &SPL into variables, from right to left.
///
/// Afterwards their order no longer matters, so later passes can take it to be left to right.
#[pass]
pub(super) fn order_arguments(program: &mut Program) {
    if program.dialect.rules().right_to_left {
        program.rewrite(order);
    }
}

fn order(expr: &mut Expr) {
    use ExprForm::*;
    let mut operands: Vec<&mut Expr> = match &mut *expr.form {
        Call { function, arguments } => [function].into_iter().chain(arguments).collect(),
        Tuple { first, second } => vec![first, second],
        _ => return,
    };
    operands
        .retain(|operand| !matches!(*operand.form, Word { .. } | Local { .. } | Reference { .. }));
    // The leftmost comes last anyway.
    let early = operands.into_iter().skip(1).rev().map(|operand| {
        let name = Name::fresh("argument");
        Statement::declare(name, std::mem::replace(operand, Expr::local(name)))
    });
    let statements: Vec<_> = early.collect();
    if !statements.is_empty() {
        *expr = Expr::do_(statements, std::mem::replace(expr, Expr::word(0)));
    }
}
