use nanopass::{Name, Symbol, pass};
use splc_irs::lang0::sorted::{Expr, Statement};
use splc_irs::lang0::{sequenced, sorted};

/// Makes a function of each definition whose value is a lambda, so that calls of it can be direct.
#[pass(sequenced => sorted)]
impl SortDefinitions {
    #[rule(Define(name, Lambda(parameters, body)))]
    fn on_function(name: Symbol, parameters: Vec<Name>, body: Expr) -> Statement {
        Statement::function(name, parameters, body)
    }
}
