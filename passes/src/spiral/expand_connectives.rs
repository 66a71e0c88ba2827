use if_tested::{Expr, Statement};
use nanopass::{Name, pass};
use splc_irs::spiral::{condless, if_tested};

#[derive(Default)]
struct ExpandConnectives;

/// Writes `and` and `or` as chains of `if`s. The last operand stays in tail position.
#[pass(condless => if_tested)]
impl ExpandConnectives {
    fn on_and(operands: Vec<Expr>) -> Expr {
        let both = |rest, first| Expr::if_(first, rest, Expr::boolean(false));
        operands.into_iter().rev().reduce(both).unwrap_or_else(|| Expr::boolean(true))
    }

    fn on_or(operands: Vec<Expr>) -> Expr {
        let either = |rest, first| {
            let name = Name::fresh("first");
            let choice = Expr::if_(Expr::variable(name), Expr::variable(name), rest);
            Expr::begin(vec![Statement::var(name, first), Statement::evaluate(choice)])
        };
        operands.into_iter().rev().reduce(either).unwrap_or_else(|| Expr::boolean(false))
    }
}
