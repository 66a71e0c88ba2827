use letless::{Expr, Statement};
use nanopass::{Name, pass};
use splc_irs::spiral::{letless, loopless};

/// Writes `let` as a `begin` with a `var` for each variable.
#[pass(loopless => letless)]
impl ExpandLet {
    fn on_let(variables: Vec<(Name, Expr)>, body: Expr) -> Expr {
        let definitions = variables.into_iter().map(|(name, value)| Statement::var(name, value));
        Expr::begin(definitions.chain([Statement::evaluate(body)]).collect())
    }
}
