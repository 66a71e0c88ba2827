use super::support::groups::groups;
use nanopass::pass;
use splc_irs::spl::{grouped, resolved};

/// Groups the declarations that use each other, so that each group can be generalised in turn.
///
/// Which class has the `m` in `p->m` is not known yet, so that counts as a use of every `m`.
#[pass]
pub(super) fn group_declarations(program: resolved::Program) -> grouped::Program {
    let resolved::Program { span, dialect, errors, classes, globals, functions } = program;
    let program =
        grouped::Program { span, dialect, errors, classes, globals, functions, groups: Vec::new() };
    grouped::Program { groups: groups(&program, None), ..program }
}
