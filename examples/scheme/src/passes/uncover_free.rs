use crate::irs::{boxed as from, captured as to, captured::Expr};
use nanopass::{Name, Node, pass};

/// Lists the free variables of each lambda.
#[pass(from => to)]
impl UncoverFree {
    fn on_lambda(parameters: Vec<Name>, body: Expr) -> Expr {
        let free = body.free_variables().into_iter().filter(|name| !parameters.contains(name));
        Expr::lambda(free.collect(), parameters, body)
    }
}
