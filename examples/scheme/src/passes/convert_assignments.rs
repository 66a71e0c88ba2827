use crate::Primitive::{Box, SetBox, Unbox};
use crate::irs::{boxed as to, boxed::Expr, unknotted as from};
use nanopass::{Name, Node, build, pass, translate};

/// Keeps each assigned variable in a box.
#[pass]
pub(super) fn convert_assignments(program: from::Program) -> to::Program {
    Boxer(program.scopes().assigned()).program(program)
}

struct Boxer(std::collections::HashSet<Name>);

#[translate(from => to)]
impl Boxer {
    #[rule(Variable(name) if self.0.contains(name))]
    fn on_read(name: Name) -> Expr {
        build!(to::Primitive(Unbox, [name]))
    }

    fn on_set(name: Name, value: Expr) -> Expr {
        build!(to::Primitive(SetBox, [name, value]))
    }

    #[rule(Let(name, value, body) if self.0.contains(name))]
    fn on_assigned_let(name: Name, value: Expr, body: Expr) -> Expr {
        build!(to::Let(name, Primitive(Box, [value]), body))
    }

    fn on_lambda(&self, mut parameters: Vec<Name>, mut body: Expr) -> Expr {
        for parameter in parameters.iter_mut().filter(|name| self.0.contains(name)) {
            let name = std::mem::replace(parameter, Name::fresh(parameter.text()));
            body = build!(to::Let(name, Primitive(Box, [*parameter]), body));
        }
        Expr::lambda(parameters, body)
    }
}
