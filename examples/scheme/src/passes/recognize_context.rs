use crate::irs::contexts::{self as to, Effect, Test, Value};
use crate::irs::monadic as from;

/// Tells apart the expressions that are wanted for their value, their truth and their effect.
#[nanopass::pass(from => to, Expr => Value)]
impl RecognizeContext {
    fn test(&mut self, expr: from::Expr) -> Test;
    fn effect(&mut self, expr: from::Expr) -> Effect;

    fn on_test(expr: Value) -> Test {
        Test::holds(expr)
    }

    fn on_effect(expr: Value) -> Effect {
        Effect::discard(expr)
    }
}
