use nanopass::pass;
use splc_irs::lang0::plain::{Expr, Identifier, Statement};
use splc_irs::lang0::{plain, source};

/// Writes `function f(a) e` as `define f = fun(a) e`, and `return e` as `e`.
#[pass(source => plain)]
impl UnifySpellings {
    fn on_function(name: Identifier, parameters: Vec<Identifier>, body: Expr) -> Statement {
        Statement::define(name, Expr::lambda(parameters, body))
    }

    fn on_return(value: Expr) -> Expr {
        value
    }
}
