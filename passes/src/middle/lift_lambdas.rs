use nanopass::{Name, Span, Symbol, pass};
use splc_irs::Author;
use splc_irs::middle::{closure_converted as from, lambda_lifted as to};
use to::{Expr, Function};

/// Code that has been taken out of a function.
type Lifted = Vec<(Span, Symbol, Vec<Name>, Expr)>;

/// Moves the code of each closure to the top level, after the function that it stood in.
#[pass(from => to)]
impl LiftLambdas {
    fn on_code(span: Span, name: Symbol, parameters: Vec<Name>, body: Expr) -> (Expr, Lifted) {
        (Expr::address(name), vec![(span, name, parameters, body)])
    }

    fn on_function(
        name: Symbol,
        author: Author,
        parameters: Vec<Name>,
        body: Expr,
        lifted: Lifted,
    ) -> Vec<Function> {
        let lift =
            |(span, name, parameters, body)| Function { span, name, author, parameters, body };
        [Function::new(name, author, parameters, body)]
            .into_iter()
            .chain(lifted.into_iter().map(lift))
            .collect()
    }
}
