//! Random programs and a shrinker for any tree IR, derived from its grammar and its binders.
//!
//! A grammar does not say how many operands `+` takes, or of which types, so a tree drawn blindly
//! would fault at once. Here a program is *grown*: it starts as small as possible and gets one random
//! change after another. A change is undone unless the program is still well scoped, passes the IR's
//! verifier and, nearly always, runs to its end. Changes that the outcome depends on are preferred.

mod grow;
mod shapes;
mod shrink;
mod value;

pub use shrink::shrink;

use nanopass::{AnyIr, Grammar, IrKind, Term};
use proptest::strategy::{BoxedStrategy, NewTree, Strategy};
use proptest::test_runner::TestRunner;
use shapes::Catalogue;
use shrink::Shrinker;

/// Well-scoped programs of `ir`, as terms for [`IrKind::build`]. They shrink as trees.
///
/// There are none unless `ir` is a tree whose terminals give [examples](nanopass::Syntax::examples).
pub fn programs(ir: IrKind) -> Option<BoxedStrategy<Term>> {
    let Grammar::Tree(nonterminals) = ir.info().grammar else { return None };
    Catalogue::of(nonterminals).has_programs().then(|| Programs(ir).boxed())
}

#[derive(Debug)]
struct Programs(IrKind);

impl Strategy for Programs {
    type Tree = Shrinker;
    type Value = Term;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let program = nanopass::with_deep_stack(|| grow::grow(self.0, runner));
        let refusal = || format!("the verifier of `{:?}` refuses the smallest programs", self.0);
        Ok(Shrinker::new(self.0, program.ok_or_else(refusal)?))
    }
}

/// The program that `term` stands for, if it is well scoped and passes the verifier.
fn valid(ir: IrKind, term: &Term) -> Option<AnyIr> {
    if let Grammar::Tree([root, ..]) = ir.info().grammar
        && root.is_well_scoped.is_some_and(|holds| !holds(term))
    {
        return None;
    }
    ir.build(term).filter(|program| program.verify().is_ok())
}
