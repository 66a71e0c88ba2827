use nanopass::{Name, pass};
use splc_irs::dynamic::{self as from, named as to};
use to::{Expr, LocalFunction};

/// Makes each lambda a group of one function, named after its variable if it has one.
#[pass(from => to)]
impl NameLambdas {
    fn on_lambda(parameters: Vec<Name>, body: Expr) -> Expr {
        let name = Name::fresh("lambda");
        Expr::block(vec![Self::on_declared(name, parameters, body), Expr::local(name)])
    }

    #[rule(Declare(name, Lambda(parameters, body)))]
    fn on_declared(name: Name, parameters: Vec<Name>, body: Expr) -> Expr {
        Expr::group(vec![LocalFunction::new(name, parameters, body)])
    }
}
