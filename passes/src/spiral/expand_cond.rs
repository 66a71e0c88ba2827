use nanopass::pass;
use splc_irs::spiral::{condless, condless::Expr, whenless};

/// Writes `cond` as a chain of `if`s.
#[pass(whenless => condless)]
impl ExpandCond {
    fn on_cond(arms: Vec<(Expr, Expr)>) -> Expr {
        let choose = |otherwise, (test, body)| Expr::if_(test, body, otherwise);
        arms.into_iter().rfold(Expr::boolean(false), choose)
    }
}
