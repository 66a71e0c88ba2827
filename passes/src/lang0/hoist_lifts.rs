use nanopass::pass;
use splc_irs::lang0::{expanded as from, hoisted as to};

#[derive(Default)]
struct HoistLifts {
    top_level: Vec<to::Statement>,
}

/// Moves each lifted statement to just before the statement that it stood in, and leaves nil.
#[pass(from => to)]
impl HoistLifts {
    fn on_program(&mut self, statements: Vec<from::Statement>) -> to::Program {
        for statement in statements {
            let statement = self.statement(statement);
            self.top_level.push(statement);
        }
        to::Program::new(std::mem::take(&mut self.top_level))
    }

    fn on_lift(&mut self, statement: to::Statement) -> to::Expr {
        self.top_level.push(statement);
        to::Expr::nil()
    }
}
