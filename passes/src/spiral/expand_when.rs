use nanopass::pass;
use splc_irs::spiral::{linked, whenless, whenless::Expr};

/// Writes `when` as `if`, and `unless` as `or`.
#[pass(linked => whenless)]
impl ExpandWhen {
    fn on_when(test: Expr, body: Expr) -> Expr {
        Expr::if_(test, body, Expr::boolean(false))
    }

    fn on_unless(test: Expr, body: Expr) -> Expr {
        Expr::or(vec![test, body])
    }
}
