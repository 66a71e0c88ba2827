use nanopass::{Name, build, pass};
use splc_irs::middle::core::{self as ir, Expr, ExprForm};
use splc_irs::{Binary, Operation, fault};

/// Checks each divisor before it is used.
///
/// The check is then all that can fault, so a division can be dropped like any other arithmetic,
/// and the check like any other that is known to pass.
#[pass(ir => ir)]
impl GuardDivisions {
    #[rule(Primitive(Operation::Binary(operator), [left, right])
        if operator.divides() && may_be_zero(right))]
    fn on_division(operator: Binary, left: Expr, right: Expr) -> Expr {
        let divisor = Name::fresh("divisor");
        let check = Operation::Require(fault::DIVISION_BY_ZERO.into());
        let right =
            build!(ir::Block([Declare(divisor, right), Primitive(check, [divisor]), divisor]));
        build!(ir::Primitive(operator, [left, right]))
    }
}

fn may_be_zero(divisor: &Expr) -> bool {
    !matches!(*divisor.form, ExprForm::Word { value } if value != 0)
}
