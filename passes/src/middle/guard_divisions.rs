use nanopass::{Name, pass};
use splc_irs::middle::core::{self as from, self as to, Expr, ExprForm};
use splc_irs::{Operation, fault};

#[derive(Default)]
struct GuardDivisions;

/// Checks each divisor before it is used.
///
/// The check is then all that can fault, so a division can be dropped like any other arithmetic,
/// and the check like any other that is known to pass.
#[pass(from => to)]
impl GuardDivisions {
    fn on_primitive(operation: Operation, mut operands: Vec<Expr>) -> Expr {
        if matches!(operation, Operation::Binary(operator) if operator.divides())
            && let Some(divisor) = operands.pop_if(|divisor| may_be_zero(divisor))
        {
            let name = Name::fresh("divisor");
            let check = Operation::Require(fault::DIVISION_BY_ZERO.into());
            operands.push(Expr::block(vec![
                Expr::declare(name, divisor),
                Expr::primitive(check, vec![Expr::local(name)]),
                Expr::local(name),
            ]));
        }
        Expr::primitive(operation, operands)
    }
}

fn may_be_zero(divisor: &Expr) -> bool {
    !matches!(*divisor.form, ExprForm::Word { value } if value != 0)
}
