//! Kinds flow from where values are made, through variables, calls and fields, to where they are
//! used. A test or a check narrows a variable for the code after it. All objects of one kind share
//! their fields, and all calls of unknown functions with one number of arguments share those.

mod constraints;
mod facts;
mod graph;

use nanopass::{Symbol, pass, translate};
use splc_irs::dynamic::{Kinds, Primitive, closed as from, kinded as to};
use to::Expr;

/// Finds the kinds that each operand can have, so that checks can be left out or made cheaper.
#[pass]
pub(super) fn infer_kinds(program: from::Program) -> to::Program {
    let (graph, nodes) = constraints::constraints(&program);
    let solution = graph.solve();
    let kinds: Vec<Kinds> = nodes.into_iter().map(solution).collect();
    Annotator { kinds, next: 0 }.program(program)
}

/// Meets the expressions in the order in which the constraints did.
struct Annotator {
    kinds: Vec<Kinds>,
    next: usize,
}

#[translate(from => to)]
impl Annotator {
    fn expr(&mut self, expr: from::Expr) -> Expr {
        self.next += 1;
        self.default_expr(expr)
    }

    fn on_if(&mut self, test: from::Expr, then: from::Expr, otherwise: from::Expr) -> Expr {
        Expr::if_(self.operand(test, Kinds::ANY), self.expr(then), self.expr(otherwise))
    }

    fn on_call(&mut self, function: from::Expr, arguments: Vec<from::Expr>) -> Expr {
        let function = self.operand(function, Kinds::ANY);
        Expr::call(function, arguments.into_iter().map(|argument| self.expr(argument)).collect())
    }

    fn on_primitive(&mut self, primitive: Primitive, operands: Vec<from::Expr>) -> Expr {
        Expr::primitive(
            primitive,
            operands.into_iter().map(|it| self.operand(it, Kinds::ANY)).collect(),
        )
    }

    fn on_invoke(&mut self, function: Symbol, arguments: Vec<from::Expr>) -> Expr {
        Expr::invoke(
            function,
            arguments.into_iter().map(|it| self.operand(it, Kinds::NUMBER)).collect(),
        )
    }
}

impl Annotator {
    /// Says what `operand` can be, if that is within what is `of_interest` and not plain to see.
    fn operand(&mut self, operand: from::Expr, of_interest: Kinds) -> Expr {
        let (kinds, operand) = (self.kinds[self.next], self.expr(operand));
        let is_news = kinds.within(of_interest) && kinds != operand.kinds();
        if is_news {
            let span = operand.span;
            return Expr::known(kinds, operand).at(span);
        }
        operand
    }
}
