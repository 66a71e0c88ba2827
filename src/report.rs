//! Diagnostics as people read them, with the source lines that they point at.

use crate::Sources;
use nanopass::Diagnostic;

/// The text of `diagnostic`, ending in a newline.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    nanopass_workbench::render(diagnostic, sources.files(), colour)
}
