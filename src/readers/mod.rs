//! Each language's reader, from text to its first IR.

use crate::{Language, Sources};
use nanopass::{AnyIr, Diagnostics, FileId};

/// Reads `file`. Any other files that it needs are added to `sources`.
pub fn read(
    _language: Language,
    _file: FileId,
    _sources: &mut Sources,
) -> Result<AnyIr, Diagnostics> {
    Err(Diagnostics::default())
}
