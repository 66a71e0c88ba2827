use nanopass::{Name, pass};
use ordered_calls::{Expr, Statement};
use splc_irs::spiral::{letless, ordered_calls};

/// Spells out that a function is evaluated after its arguments, unless it is just a variable.
#[pass(letless => ordered_calls)]
impl OrderCalls {
    #[rule(Call(Variable(name), arguments))]
    fn on_direct_call(name: Name, arguments: Vec<Expr>) -> Expr {
        Expr::call(name, arguments)
    }

    fn on_call(function: Expr, arguments: Vec<Expr>) -> Expr {
        let mut body = Vec::new();
        let mut define = |text, value| {
            let name = Name::fresh(text);
            body.push(Statement::var(name, value));
            name
        };
        let arguments = arguments.into_iter().map(|each| Expr::variable(define("argument", each)));
        let arguments = arguments.collect();
        let call = Expr::call(define("function", function), arguments);
        body.push(Statement::evaluate(call));
        Expr::begin(body)
    }
}
