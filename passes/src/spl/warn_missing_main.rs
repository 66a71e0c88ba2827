use crate::Warnings;
use nanopass::{Diagnostic, Span, pass};
use splc_irs::middle::core::Program;
use splc_irs::spl::names::MAIN;

/// Warns of a program that has no `main`.
///
/// `splc check` needs none, and stops before this pass.
#[pass]
pub(super) fn warn_missing_main(program: &mut Program, warnings: &Warnings) {
    if !program.functions.iter().any(|function| function.name == MAIN) {
        let message = "there is no function `main`, so only the globals are computed";
        warnings
            .add(Diagnostic::warning(Span { end: program.span.start, ..program.span }, message));
    }
}
