//! Each language's reader, from text to its first IR.

pub(crate) mod spiral;
pub(crate) mod ssm;

mod lang0;
mod lexing;
mod parsing;
mod spl;

pub(crate) use spl::{Evidence, evidence, is_name, starts_with_include, with_types};

use crate::{Language, Source, Sources};
use nanopass::{AnyIr, Diagnostics, FileId};
use splc_irs::spl::Dialect;
use std::ops::Range;

/// Reads `file`. Any other files that it needs are added to `sources`.
pub fn read(language: Language, file: FileId, sources: &mut Sources) -> Result<AnyIr, Diagnostics> {
    match dialect(language) {
        Some(dialect) => spl::read(dialect, file, sources).map(AnyIr::new),
        None if language == Language::Spiral => spiral::read(file, sources).map(AnyIr::new),
        None => lang0::read(file, sources).map(AnyIr::new),
    }
}

/// See [`crate::format()`].
pub(crate) fn format(
    language: Language,
    file: FileId,
    source: &Source,
) -> Result<String, Diagnostics> {
    match dialect(language) {
        Some(dialect) => spl::format(dialect, file, source),
        None if language == Language::Spiral => spiral::format(source.text(), file),
        None => lang0::format(source.text(), file),
    }
}

/// The bytes of each token of `text`, apart from comments.
pub(crate) fn tokens(language: Language, text: &str) -> Vec<Range<usize>> {
    match dialect(language) {
        Some(dialect) => spl::tokens(dialect, text),
        None if language == Language::Spiral => spiral::tokens(text),
        None => lang0::tokens(text),
    }
}

/// Which of the SPL family `language` is, if any.
pub(crate) fn dialect(language: Language) -> Option<Dialect> {
    match language {
        Language::Spl => Some(Dialect::Spl),
        Language::MySpl => Some(Dialect::MySpl),
        Language::AndSpl => Some(Dialect::AndSpl),
        Language::Splb => Some(Dialect::Splb),
        Language::Spiral | Language::Lang0 => None,
    }
}
