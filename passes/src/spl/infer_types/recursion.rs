//! Uses of a function within its own recursive group.
//!
//! In SPL, a function with a signature is polymorphic there too. That can leave a type open: in
//! `f(xs) :: [a] -> Void { print(xs); f([]); }`, nothing says what `[]` is a list of. By MySPL's rule
//! it is an `[a]`, so that rule gets a turn whenever a type may have been left open.

use super::table::{Key, Shape};
use super::{Attempt, Inferrer, attempt};
use nanopass::{Node, Symbol};
use rustc_hash::FxHashSet;
use splc_irs::Author;
use splc_irs::spl::grouped::{self, Annotation, AnnotationForm};

/// What is known of the recursion in the group that is being inferred.
#[derive(Default)]
pub(super) struct Recursion {
    /// The functions whose full signature has a type variable.
    pub generic: FxHashSet<Symbol>,
    /// What those variables stand for, at each use in the group.
    pub instances: Vec<Key>,
}

/// Infers by the dialect's rule, or by MySPL's where that settles more.
pub(super) fn infer_with_signatures(program: grouped::Program) -> Attempt {
    let rules = program.dialect.rules();
    let may_be_ambiguous = rules.polymorphic_recursion && rules.overloads_order;
    let spare = (may_be_ambiguous && names_type_variable(&program)).then(|| program.clone());
    let polymorphic = attempt(program, rules.polymorphic_recursion);
    let is_loose = polymorphic.inferrer.has_loose_recursion;
    let Some(program) = spare.filter(|_| is_loose) else { return polymorphic };
    let errors = program.errors.len();
    let monomorphic = attempt(program, false);
    if monomorphic.program.errors.len() == errors { monomorphic } else { polymorphic }
}

fn names_type_variable(program: &grouped::Program) -> bool {
    let mut own = program.functions.iter().filter(|function| function.author == Author::User);
    own.any(|function| {
        function.fold(false, |found, annotation: &Annotation| {
            found || matches!(*annotation.form, AnnotationForm::TypeVariable { .. })
        })
    })
}

impl Inferrer {
    /// Notes whether polymorphism may have left a type open in this group of so many functions.
    /// One without a signature can hand such a type on.
    pub(super) fn end_recursion(&mut self, functions: usize) {
        let Recursion { generic, instances } = std::mem::take(&mut self.recursion);
        let is_mixed = generic.len() < functions;
        self.has_loose_recursion |= instances
            .iter()
            .any(|&key| is_mixed || matches!(self.table.shape(key), Shape::Unknown));
    }

    /// The note for an error in a call of `callee`, if MySPL's rule may be the cause.
    pub(super) fn monomorphic_rule(&self, callee: Symbol) -> Option<String> {
        let applies = !self.polymorphic_recursion && self.recursion.generic.contains(&callee);
        applies.then(|| {
            format!(
                "in MySPL, recursion is never polymorphic: `{callee}` has one type within its own \
                 recursive group, even with a signature; the default dialect lifts that rule"
            )
        })
    }
}
