use crate::irs::{captured as from, closed as to, closed::Expr, closed::Function};
use nanopass::{Name, build, pass};

/// Moves each lambda to the top level, and leaves a closure in its place.
#[pass(from => to)]
impl ConvertClosures {
    fn on_lambda(free: Vec<Name>, parameters: Vec<Name>, body: Expr) -> (Expr, Vec<Function>) {
        let [label, closure] = ["lambda", "self"].map(Name::fresh);
        let load = |body, (index, &name)| Expr::let_(name, Expr::free(closure, index), body);
        let body = free.iter().enumerate().fold(body, load);
        let function = build!(to::Function(label, [closure, ..parameters], body));
        (Expr::closure(label, free), vec![function])
    }
}
