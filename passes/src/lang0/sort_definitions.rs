use nanopass::{Symbol, pass};
use splc_irs::lang0::sorted::{Expr, ExprForm, Statement};
use splc_irs::lang0::{sequenced, sorted};

#[derive(Default)]
struct SortDefinitions;

/// Makes a function of each definition whose value is a lambda, so that calls of it can be direct.
#[pass(sequenced => sorted)]
impl SortDefinitions {
    fn on_define(name: Symbol, value: Expr) -> Statement {
        match *value.form {
            ExprForm::Lambda { parameters, body } => Statement::function(name, parameters, body),
            _ => Statement::define(name, value),
        }
    }
}
