use loopless::{Expr, Function, Statement};
use nanopass::{Name, pass};
use splc_irs::Author;
use splc_irs::spiral::{if_tested, loopless};

/// Writes `do` as a local function that calls itself, so each turn has variables of its own.
#[pass(if_tested => loopless)]
impl ExpandDo {
    fn on_do(variables: Vec<(Name, Expr, Expr)>, until: Expr, result: Expr, body: Expr) -> Expr {
        let name = Name::fresh("loop");
        let turn_with = |values| Statement::evaluate(Expr::call(Expr::variable(name), values));
        let (parameters, firsts, nexts) = variables.into_iter().collect();
        let go_on = Expr::begin(vec![Statement::evaluate(body), turn_with(nexts)]);
        let turn = Function::new(name, Author::User, parameters, Expr::if_(until, result, go_on));
        Expr::begin(vec![Statement::group(vec![turn]), turn_with(firsts)])
    }
}
