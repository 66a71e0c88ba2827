//! Which method `p->m` means depends on the type of `p`, so the groups of a program with classes
//! start as a guess: `m` counts as a use of the `m` of every class.

use super::{Attempt, attempt};
use crate::spl::support::groups::groups;
use splc_irs::spl::grouped;

/// Infers with the groups that were guessed. If that fails, it may be because a group is too large,
/// so it tries again with the uses that inference has found, until it finds no more.
pub(super) fn infer_with_classes(mut program: grouped::Program) -> Attempt {
    let polymorphic_recursion = program.dialect.rules().polymorphic_recursion;
    let first = attempt(program.clone(), polymorphic_recursion);
    if first.program.errors.len() == program.errors.len() {
        return first;
    }
    let mut known = first.inferrer.member_uses;
    loop {
        program.groups = groups(&program, Some(&known));
        let next = attempt(program.clone(), polymorphic_recursion);
        if next.inferrer.member_uses.is_subset(&known) {
            return next;
        }
        known.extend(next.inferrer.member_uses);
    }
}
