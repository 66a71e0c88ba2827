//! `splc lsp`: the compiler as a language server.

use crate::workbench::Splc;
use nanopass_workbench::cli::Failure;

/// Answers an editor on standard input and output, until it says to exit.
pub(crate) fn serve(_splc: &Splc) -> Result<(), Failure> {
    Err(Failure::usage("the language server is not written yet"))
}
