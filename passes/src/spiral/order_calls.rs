use nanopass::{Name, pass};
use ordered_calls::{Expr, ExprForm, Statement};
use splc_irs::spiral::{letless, ordered_calls};

#[derive(Default)]
struct OrderCalls;

/// Spells out that a function is evaluated after its arguments, unless it is just a variable.
#[pass(letless => ordered_calls)]
impl OrderCalls {
    fn on_call(function: Expr, arguments: Vec<Expr>) -> Expr {
        if let ExprForm::Variable { name } = *function.form {
            return Expr::call(name, arguments);
        }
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
