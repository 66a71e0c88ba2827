use nanopass::{Name, Node, pass};
use splc_irs::middle::{captured as to, captured::Expr, only_if as from};

/// Lists in each lambda the variables that it uses but does not declare.
#[pass(from => to)]
impl UncoverCaptures {
    fn on_lambda(name: Name, parameters: Vec<Name>, body: Expr) -> Expr {
        let mut captures = body.free_variables();
        captures.retain(|used| *used != name && !parameters.contains(used));
        Expr::closure(name, captures, parameters, body)
    }
}
