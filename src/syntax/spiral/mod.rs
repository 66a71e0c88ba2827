//! Spiral's reader: from text to s-expressions, from those to forms, and the loading of modules.

mod datum;
mod expressions;
mod format;
mod lexer;
mod literals;
pub(crate) mod modules;
mod parser;

pub(super) use format::format;

use crate::Sources;
use lexer::{Lexer, TokenKind};
use modules::Loader;
use nanopass::{Diagnostics, FileId, with_deep_stack};
use splc_irs::spiral::spiral_source::Program;
use std::ops::Range;

/// Reads `file` and every module that it needs. If it is a module itself, it is read as a program
/// that only imports it.
///
/// Most errors go into the program's `errors`, and the rest can still be checked. Reading fails
/// only if the structure of `file` is not clear.
pub(super) fn read(file: FileId, sources: &mut Sources) -> Result<Program, Diagnostics> {
    with_deep_stack(|| Loader::new(file, sources).program())
}

/// See [`super::tokens`].
pub(super) fn tokens(text: &str) -> Vec<Range<usize>> {
    let tokens = Lexer::new(text, FileId::default());
    tokens
        .filter(|token| !matches!(token.kind, TokenKind::Comment))
        .map(|token| token.span.bytes())
        .collect()
}
