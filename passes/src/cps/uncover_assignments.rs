use nanopass::{Name, Span, pass};
use splc_irs::cps::joined::{self as to, Expr, ExprForm};
use splc_irs::middle::captured as from;
use std::collections::BTreeSet;

/// The variables that an expression assigns to but does not declare.
type Assigned = BTreeSet<Name>;

/// Lists around each `if` and `while` the outer variables that it assigns to.
///
/// They will be the parameters of the continuation where its paths meet.
#[pass(from => to)]
impl UncoverAssignments {
    fn expr(&mut self, expr: from::Expr) -> (Expr, Assigned);

    fn function(&mut self, function: from::Function) -> to::Function {
        let from::Function { span, name, author, parameters, body } = function;
        to::Function { span, name, author, parameters, body: self.expr(body).0 }
    }

    fn on_assign(name: Name, value: Expr, mut assigned: Assigned) -> (Expr, Assigned) {
        assigned.insert(name);
        (Expr::assign(name, value), assigned)
    }

    fn on_block(items: Vec<Expr>, mut assigned: Assigned) -> (Expr, Assigned) {
        for item in &items {
            if let ExprForm::Declare { name, .. } = &*item.form {
                assigned.remove(name);
            }
        }
        (Expr::block(items), assigned)
    }

    /// A closure can assign only to its own variables.
    fn on_closure(
        name: Name,
        captures: Vec<Name>,
        parameters: Vec<Name>,
        (body, _): (Expr, Assigned),
    ) -> (Expr, Assigned) {
        (Expr::closure(name, captures, parameters, body), Assigned::new())
    }

    fn on_if(
        span: Span,
        test: Expr,
        then: Expr,
        otherwise: Expr,
        assigned: Assigned,
    ) -> (Expr, Assigned) {
        join(Expr::if_(test, then, otherwise).at(span), assigned)
    }

    fn on_while(span: Span, test: Expr, body: Expr, assigned: Assigned) -> (Expr, Assigned) {
        join(Expr::while_(test, body).at(span), assigned)
    }
}

fn join(body: Expr, assigned: Assigned) -> (Expr, Assigned) {
    let variables = Vec::from_iter(assigned.iter().copied());
    (if variables.is_empty() { body } else { Expr::join(variables, body) }, assigned)
}
