//! Which method `p->m` means depends on the type of `p`, so the groups of a program with classes
//! start as a guess: `m` counts as a use of the `m` of every class.

use super::infer;
use crate::spl::support::groups::groups;
use splc_irs::spl::{grouped, inferred};

/// Infers with the groups that were guessed. If that fails, it may be because a group is too large,
/// so it tries again with the uses that inference has found, until it finds no more.
pub(super) fn infer_with_classes(mut program: grouped::Program) -> inferred::Program {
    let polymorphic_recursion = program.dialect.rules().polymorphic_recursion;
    let attempt = |program: &grouped::Program| {
        let (inferred, findings) = infer(program.clone(), polymorphic_recursion);
        (inferred, findings.member_uses)
    };
    let (inferred, mut known) = attempt(&program);
    if inferred.errors.len() == program.errors.len() {
        return inferred;
    }
    loop {
        program.groups = groups(&program, Some(&known));
        let (inferred, used) = attempt(&program);
        if used.is_subset(&known) {
            return inferred;
        }
        known.extend(used);
    }
}
