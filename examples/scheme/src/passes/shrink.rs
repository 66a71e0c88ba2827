use crate::irs::{shrunk as to, shrunk::Expr, unique as from};
use nanopass::{Name, build, pass};

/// Writes `and`, `or` and `not` as `if`.
#[pass(from => to)]
impl Shrink {
    fn on_and(operands: Vec<Expr>) -> Expr {
        let both = |rest: Expr, first: Expr| build!(to::If(first, rest, Boolean(false)));
        operands.into_iter().rev().reduce(both).unwrap_or(Expr::boolean(true))
    }

    fn on_or(operands: Vec<Expr>) -> Expr {
        let either = |rest: Expr, first: Expr| {
            let t = Name::fresh("t");
            build!(to::Let(t, first, If(t, t, rest)))
        };
        operands.into_iter().rev().reduce(either).unwrap_or(Expr::boolean(false))
    }

    fn on_not(operand: Expr) -> Expr {
        build!(to::If(operand, Boolean(false), Boolean(true)))
    }
}
