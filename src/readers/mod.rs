//! Each language's reader, from text to its first IR.

mod spl;

pub use spl::starts_with_include;

use crate::{Language, Sources};
use nanopass::{AnyIr, Diagnostics, FileId};
use splc_irs::spl::Dialect;

/// Reads `file`. Any other files that it needs are added to `sources`.
pub fn read(language: Language, file: FileId, sources: &mut Sources) -> Result<AnyIr, Diagnostics> {
    let dialect = match language {
        Language::Spl => Dialect::Spl,
        Language::MySpl => Dialect::MySpl,
        Language::AndSpl => Dialect::AndSpl,
        Language::Splb => Dialect::Splb,
    };
    spl::read(dialect, file, sources).map(AnyIr::new)
}
