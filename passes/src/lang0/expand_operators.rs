use nanopass::{Symbol, pass};
use splc_irs::lang0::{hoisted, operatorless, operatorless::Expr};

/// Writes `a + b` as `binopadd(a, b)`, now that this cannot be taken for a macro call.
#[pass(hoisted => operatorless)]
impl ExpandOperators {
    fn on_operate(operator: Symbol, left: Expr, right: Expr) -> Expr {
        Expr::call(Expr::variable(operator), vec![left, right])
    }
}
