use crate::irs::{closed as from, monadic as to, monadic::Atom, monadic::Expr};
use nanopass::{Name, pass};

/// Binds each operand that is no atom to a variable first.
#[pass(from => to)]
impl RemoveComplexOperands {
    fn atom(&mut self, expr: from::Expr) -> (Atom, Vec<(Name, Expr)>);

    fn on_atom(expr: Expr) -> (Atom, Vec<(Name, Expr)>) {
        let name = Name::fresh("t");
        (Atom::variable(name), vec![(name, expr)])
    }

    fn expr(&mut self, expr: from::Expr) -> Expr {
        let (body, operands) = self.default_expr(expr);
        operands.into_iter().rfold(body, |body, (name, value)| Expr::let_(name, value, body))
    }
}
