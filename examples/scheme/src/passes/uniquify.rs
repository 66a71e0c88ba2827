use crate::irs::{source, unique};
use nanopass::{Diagnostic, Node, pass};

/// Gives each binding a name of its own. The grammar's binders say all that this needs.
#[pass]
pub(super) fn uniquify(program: source::Program) -> Result<unique::Program, Diagnostic> {
    program.renamed()
}
