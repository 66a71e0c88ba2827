use super::support::variable;
use nanopass::{Name, pass};
use rustc_hash::FxHashSet;
use splc_irs::cps::grit as from;
use splc_irs::middle::blocks::{self as to, Atom, Expr, Statement};

/// Assigns one variable at a time. One that is also among the values is copied first.
#[pass(from => to)]
impl SequenceAssignments {
    fn statement(&mut self, statement: from::Statement) -> Vec<Statement>;

    fn on_assign_all(variables: Vec<Name>, mut values: Vec<Atom>) -> Vec<Statement> {
        let assign = |name, value| Statement::assign(name, Expr::copy(value));
        let (changed, mut statements) = (FxHashSet::from_iter(&variables), Vec::new());
        for value in &mut values {
            if let Some(name) = variable(value).filter(|name| changed.contains(name)) {
                let copy = Name::fresh(name.text());
                statements.push(assign(copy, std::mem::replace(value, Atom::local(copy))));
            }
        }
        statements.extend(variables.iter().zip(values).map(|(&name, value)| assign(name, value)));
        statements
    }
}
