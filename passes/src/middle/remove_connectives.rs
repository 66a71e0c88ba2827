use nanopass::pass;
use splc_irs::middle::{only_if, only_if::Expr, scoped};
use splc_irs::{FALSE, TRUE};

/// Writes `and` and `or` as `if`.
#[pass(scoped => only_if)]
impl RemoveConnectives {
    fn on_and(left: Expr, right: Expr) -> Expr {
        Expr::if_(left, right, Expr::word(FALSE))
    }

    fn on_or(left: Expr, right: Expr) -> Expr {
        Expr::if_(left, Expr::word(TRUE), right)
    }
}
