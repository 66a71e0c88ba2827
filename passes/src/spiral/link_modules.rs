use nanopass::pass;
use splc_irs::spiral::{bound, linked};

/// Puts the statements of all modules before those of the program.
///
/// Every name is unique by now, so none can hide another.
#[pass]
pub(super) fn link_modules(program: bound::Program) -> linked::Program {
    let modules = program.modules.into_iter().flat_map(|module| module.body);
    linked::Program::new(modules.chain(program.body).collect()).at(program.span)
}
