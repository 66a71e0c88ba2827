//! Uses of a function within its own recursive group.
//!
//! With a signature, a function is polymorphic there too. In MySPL it has one type.

use super::Inferrer;
use super::table::{Key, Shape};
use crate::shared::reachable;
use nanopass::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

/// What is known of the group that is being inferred.
#[derive(Default)]
pub(super) struct Recursion {
    /// The functions whose full signature has a type variable.
    pub generic: FxHashSet<Symbol>,
    /// For each use of one: the caller, a variable of the signature, and what that stands for.
    pub instances: Vec<(Symbol, Key, Key)>,
}

impl Inferrer {
    /// Settles the types that a recursive call leaves open, as if it were not polymorphic.
    ///
    /// In `f(xs) :: [a] -> Void { print(xs); f([]); }` nothing says what `[]` is a list of, which
    /// would be ambiguous. It is taken to be an `[a]`.
    pub(super) fn settle_recursive_uses(&mut self, rank: u32) {
        let instances = std::mem::take(&mut self.recursion).instances;
        let mut links = FxHashMap::<Key, Vec<Key>>::default();
        for &(_, variable, instance) in &instances {
            let (variable, instance) = (self.table.root(variable), self.table.root(instance));
            links.entry(variable).or_default().push(instance);
            links.entry(instance).or_default().push(variable);
        }
        for (caller, variable, instance) in instances {
            let is_open = matches!(self.table.shape(instance), Shape::Unknown);
            if !is_open || self.table.rank(instance) < rank {
                continue;
            }
            let own = self.table.generalise(self.schemes[&caller].type_, rank).0.variables;
            if own.contains(&self.table.root(instance)) {
                continue;
            }
            let alike = reachable([self.table.root(variable)], |key, next| {
                next.extend(links.get(&key).into_iter().flatten())
            });
            if let Some(&own) = own.iter().find(|own| alike.contains(own)) {
                _ = self.table.unify(own, instance);
            }
        }
    }

    /// The note for an error in a call of `callee`, if MySPL's rule may be the cause.
    pub(super) fn monomorphic_rule(&self, callee: Symbol) -> Option<String> {
        let applies =
            !self.rules().polymorphic_recursion && self.recursion.generic.contains(&callee);
        applies.then(|| {
            format!(
                "in MySPL, recursion is never polymorphic: `{callee}` has one type within its own \
                 recursive group, even with a signature; the default dialect lifts that rule"
            )
        })
    }
}
