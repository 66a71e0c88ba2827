//! The reader of the SPL family: a `logos` lexer, and a parser by recursive descent.

mod annotations;
mod braces;
mod casts;
mod declarations;
mod evidence;
mod expressions;
mod format;
mod grammar;
mod includes;
mod lexer;
mod literals;
mod operands;
mod parser;
mod slips;
mod statements;

pub(crate) use evidence::{Evidence, evidence};
pub(crate) use format::{format, with_types};

use crate::Sources;
use grammar::Grammar;
use includes::Reader;
use lexer::Token;
use nanopass::{Diagnostics, FileId, Span, with_deep_stack};
use splc_irs::spl::source::Program;
use splc_irs::spl::{Complaint, Dialect};
use std::ops::Range;

/// Reads `file`, the files that it includes, and the library of its dialect.
///
/// A syntax error within a declaration goes into the program's `errors`, and the rest can still be
/// checked. Reading fails only if it is no longer clear what has been declared.
pub(super) fn read(
    dialect: Dialect,
    file: FileId,
    sources: &mut Sources,
) -> Result<Program, Diagnostics> {
    let whole = Span::new(file, 0..sources[file].text().len());
    let program = Program::new(dialect, Vec::new(), Vec::new(), Vec::new(), Vec::new()).at(whole);
    let grammar = Grammar::of(dialect);
    let mut reader = Reader::new(grammar, sources, program);
    with_deep_stack(|| {
        reader.read(file);
        for name in grammar.library {
            reader.include(&format!("stdlib/{name}"), Span { end: 0, ..whole });
        }
        if reader.is_complete {
            return Ok(reader.program);
        }
        Err(Complaint::report(reader.program.errors))
    })
}

/// Whether the first thing in `text`, apart from comments, is `#include`.
pub(crate) fn starts_with_include(text: &str) -> bool {
    let mut tokens = lexer::tokens(text, Grammar::of(Dialect::AndSpl)).map(|(token, _)| token);
    tokens.find(|&token| token != Token::Comment) == Some(Token::Include)
}

/// See [`super::tokens`].
pub(super) fn tokens(dialect: Dialect, text: &str) -> Vec<Range<usize>> {
    let tokens = lexer::tokens(text, Grammar::of(dialect));
    tokens.filter(|(token, _)| *token != Token::Comment).map(|(_, bytes)| bytes).collect()
}

/// Whether `text` is one name and nothing more. A keyword is no name.
pub(crate) fn is_name(dialect: Dialect, text: &str) -> bool {
    let first = lexer::tokens(text, Grammar::of(dialect)).next();
    matches!(first, Some((Token::Name | Token::ClassName, bytes)) if bytes.len() == text.len())
}
