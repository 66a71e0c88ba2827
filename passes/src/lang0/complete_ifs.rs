use nanopass::pass;
use splc_irs::lang0::{macroless, two_armed, two_armed::Expr};

/// Gives a one-armed `if` the alternative nil.
#[pass(macroless => two_armed)]
impl CompleteIfs {
    fn on_if_then(test: Expr, then: Expr) -> Expr {
        Expr::if_(test, then, Expr::nil())
    }
}
