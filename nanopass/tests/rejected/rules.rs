//! Mistakes in rules, each reported at the place where it is written.

use nanopass::{Diagnostic, Node, build, case, translate};

mod from {
    nanopass::language! {
        from;
        struct Program { body: Expr }
        enum Expr { Nil, Not { operand: Expr }, If { test: Test, then: Expr, otherwise: Expr } }
        enum Test { Yes, If { test: Test, then: Test, otherwise: Test } }
    }
}

mod to {
    nanopass::language! {
        to extends super::from;
        Expr += Stop;
    }
}

use to::{Expr, Test};

#[translate(from => to)]
impl WrongParameter {
    fn on_not(operand: Test) -> Expr {
        Expr::if_(operand, Expr::nil(), Expr::stop())
    }
}

#[translate(from => to)]
impl WrongResult {
    fn on_not() -> bool {
        true
    }
}

#[translate(from => to)]
impl FailsWithoutAnError {
    fn on_nil() -> Result<Expr, Diagnostic> {
        Ok(Expr::stop())
    }
}

#[translate(from => to, exhaustive(Program, Nil, If, Yes))]
impl NamesTooFew {}

#[translate(from => to)]
impl Ambiguous {
    fn on_if(then: Expr) -> Expr {
        then
    }
}

#[translate(from => to)]
impl LosesAResult {
    fn on_nil() -> (Expr, usize) {
        (Expr::nil(), 1)
    }
}

#[translate(from => to)]
impl HasNowhereToSplice {
    fn on_nil() -> Vec<Expr> {
        Vec::new()
    }
}

#[translate(from => to)]
impl WithholdsAnArgument {
    fn expr(&mut self, expr: from::Expr) -> Expr;
    fn program(&mut self, program: from::Program, depth: usize) -> to::Program;
    fn test(&mut self, test: from::Test, depth: usize) -> Test;
}

#[translate(from => to)]
impl WrongPattern {
    #[rule(Not(Yes))]
    fn on_not_yes() -> Expr {
        Expr::nil()
    }
}

fn templates(test: Test) -> [Expr; 3] {
    [build!(to::Not(Nill)), build!(to::Expr::If(Yes, Nil)), build!(to::Not(test))]
}

fn patterns(expr: Expr) -> bool {
    case!(match expr {
        to::Nil | to::Stop | to::Not(Nil) => true,
        to::If(..) => false,
    })
}

fn walks(expr: &Expr) {
    expr.walk(|_: &from::Expr| {});
}

fn main() {}
