use nanopass::{Name, pass};
use splc_irs::dynamic::{self as from, named as to};
use to::{Expr, LocalFunction};

#[derive(Default)]
struct NameLambdas;

/// Makes each lambda a group of one function, named after its variable if it has one.
#[pass(from => to)]
impl NameLambdas {
    fn on_lambda(parameters: Vec<Name>, body: Expr) -> Expr {
        let name = Name::fresh("lambda");
        Expr::block(vec![group(name, parameters, body), Expr::local(name)])
    }

    fn on_declare(&mut self, name: Name, value: from::Expr) -> Expr {
        match *value.form {
            from::ExprForm::Lambda { parameters, body } => group(name, parameters, self.expr(body)),
            _ => Expr::declare(name, self.expr(value)),
        }
    }
}

fn group(name: Name, parameters: Vec<Name>, body: Expr) -> Expr {
    Expr::group(vec![LocalFunction::new(name, parameters, body)])
}
