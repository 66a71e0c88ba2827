//! Constant folding and algebraic simplification, with `egg`.
//!
//! An *e-graph* holds many equal expressions at once, in classes. An analysis works out which
//! classes are constants, and that alone is `fold-constants`. `simplify-algebra` also lets rules add
//! to the classes, which is called equality saturation, and then takes the cheapest member:
//!
//! ```text
//! (add (add x 3) -3)  =  (add x (add 3 -3))  =  (add x 0)  =  x
//!                regroup-add-add          folding      add-zero
//! ```
//!
//! Only instructions with no effects are looked at, and they never include a division that could
//! fault. So a rule need only hold for all 32-bit words: it cannot drop or reorder anything else.
//!
//! A search costs tens of microseconds. To keep that off the common path, trees are small, a filter
//! skips those in which no rule can gain anything, and the result for each shape is remembered.

mod built_in;
mod equation;
mod filter;
mod fold_constants;
mod node;
#[cfg(test)]
mod proofs;
mod rules;
mod trees;

pub(super) use fold_constants::FOLD_CONSTANTS;
pub(super) use node::evaluate;
pub use rules::{Rule, Rules};

use nanopass::pass;
use rustc_hash::FxHashMap;
use splc_irs::ssa::{Program, Substitution};
use trees::Forest;

/// Folds constants, and rewrites arithmetic to an equal form that takes fewer steps.
#[pass]
pub(crate) fn simplify_algebra(program: &mut Program, rules: &Rules) {
    let combined = rules.combined_operators();
    let mut searched = FxHashMap::default();
    for function in program.functions.values_mut() {
        let counts = function.use_counts();
        let mut substitution = Substitution::default();
        for block in function.blocks.keys().collect::<Vec<_>>() {
            let forest = Forest::of(function, block, &counts, combined);
            for value in std::mem::take(&mut function.blocks[block].instructions) {
                substitution.update(function, value);
                if let Some(tree) =
                    forest.tree_at(function, value).filter(|tree| rules.may_improve(&tree.shape))
                    && let Some(better) = searched
                        .entry(tree.shape.clone())
                        .or_insert_with(|| rules.improve(&tree.shape))
                {
                    substitution.replace(value, tree.emit(better, function, block));
                }
                function.blocks[block].instructions.push(value);
            }
        }
        substitution.apply(function);
    }
}
