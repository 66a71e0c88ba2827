use super::support::pieces::{call, followed_by};
use nanopass::{Name, pass};
use splc_irs::spl::slotless::{Expr, Statement};
use splc_irs::spl::{located, slotless};

#[derive(Default)]
struct ReleaseSlots {
    /// The slots that are in scope, oldest first.
    slots: Vec<Name>,
}

/// Pushes each slot on the side stack, and pops it on every way out of its block.
#[pass(located => slotless)]
impl ReleaseSlots {
    fn on_slot(&mut self, name: Name, size: u32) -> Statement {
        self.slots.push(name);
        Statement::declare(name, call!("$push", [Expr::word(size.cast_signed())]))
    }

    fn on_block(&mut self, statements: Vec<located::Statement>) -> Statement {
        let outer = self.slots.len();
        let mut statements: Vec<_> =
            statements.into_iter().map(|each| self.statement(each)).collect();
        statements.extend(pop(&self.slots.split_off(outer)));
        Statement::block(statements)
    }

    fn on_do(&mut self, statements: Vec<located::Statement>, value: located::Expr) -> Expr {
        let outer = self.slots.len();
        let statements = statements.into_iter().map(|each| self.statement(each)).collect();
        let value = self.expr(value);
        Expr::do_(statements, followed_by!(value, pop(&self.slots.split_off(outer))))
    }

    fn on_return(&mut self, value: Expr) -> Statement {
        Statement::return_(followed_by!(value, pop(&self.slots)))
    }
}

/// Popping the oldest slot releases them all.
fn pop(slots: &[Name]) -> Vec<Statement> {
    Vec::from_iter(
        slots.first().map(|&oldest| Statement::evaluate(call!("$pop", [Expr::local(oldest)]))),
    )
}
