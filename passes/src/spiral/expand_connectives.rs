use nanopass::{Name, build, pass};
use splc_irs::spiral::{condless, if_tested, if_tested::Expr};

/// Writes `and` and `or` as chains of `if`s. The last operand stays in tail position.
#[pass(condless => if_tested)]
impl ExpandConnectives {
    fn on_and(operands: Vec<Expr>) -> Expr {
        let both = |rest, first| Expr::if_(first, rest, Expr::boolean(false));
        operands.into_iter().rev().reduce(both).unwrap_or_else(|| Expr::boolean(true))
    }

    fn on_or(operands: Vec<Expr>) -> Expr {
        let either = |rest: Expr, first: Expr| {
            let name = Name::fresh("first");
            build!(if_tested::Begin([Var(name, first), Evaluate(If(name, name, rest))]))
        };
        operands.into_iter().rev().reduce(either).unwrap_or_else(|| Expr::boolean(false))
    }
}
