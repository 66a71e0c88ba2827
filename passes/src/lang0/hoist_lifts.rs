use splc_irs::lang0::{expanded as from, hoisted as to};
use to::{Expr, Statement};

/// Moves each lifted statement to just before the statement that it stood in, and leaves nil.
#[nanopass::pass(from => to)]
impl HoistLifts {
    fn expr(&mut self, expr: from::Expr, top_level: &mut Vec<Statement>) -> Expr;

    fn on_program(&mut self, statements: Vec<from::Statement>) -> to::Program {
        let mut top_level = Vec::new();
        statements.into_iter().for_each(|it| _ = self.on_lift(it, &mut top_level));
        to::Program::new(top_level)
    }

    fn on_lift(&mut self, statement: from::Statement, top_level: &mut Vec<Statement>) -> Expr {
        let statement = self.statement(statement, top_level);
        top_level.push(statement);
        Expr::nil()
    }
}
