use nanopass::{Node, pass};
use splc_irs::middle::{core, scoped};

/// Gives each declaration a name of its own, and each use the name of the declaration it sees.
#[pass]
pub(super) fn rename_variables(program: core::Program) -> scoped::Program {
    let core::Program { span, statics, mut functions } = program;
    functions.iter_mut().for_each(Node::rename_uniquely);
    scoped::Program { span, statics, functions }
}
