//! Each language's reader, from text to its first IR.

mod lang0;
mod spiral;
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
        Language::Spiral => return spiral::read(file, sources).map(AnyIr::new),
        Language::Lang0 => return lang0::read(file, sources).map(AnyIr::new),
    };
    spl::read(dialect, file, sources).map(AnyIr::new)
}
