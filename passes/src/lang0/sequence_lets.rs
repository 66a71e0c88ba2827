use nanopass::{Name, pass};
use splc_irs::lang0::{sequenced, sequenced::Expr, two_armed};

/// Writes `let` as a block of declarations. Names are unique, so none can capture another.
#[pass(two_armed => sequenced)]
impl SequenceLets {
    fn on_let(bindings: Vec<(Name, Expr)>, body: Expr) -> Expr {
        let declarations = bindings.into_iter().map(|(name, value)| Expr::declare(name, value));
        Expr::block(declarations.chain([body]).collect())
    }
}
