//! The reader of lang0: a `logos` lexer, and a parser by recursive descent.

mod expressions;
mod format;
mod lexer;
mod operators;
mod parser;
mod scan;
mod statements;

pub(super) use format::format;

use crate::Sources;
use lexer::Token;
use nanopass::{Diagnostic, Diagnostics, FileId, with_deep_stack};
use parser::Parser;
use splc_irs::lang0::source::{Program, Statement};
use std::ops::Range;

/// The files of `stdlib/` that come with every program.
const LIBRARY: [&str; 2] = ["lang0/builtins.l0", "lang0/macrolib.l0"];

/// Reads `file`, and the builtins.
///
/// A syntax error becomes a statement of the program, so that the rest can still be checked.
/// Reading fails only if the text is nested too deeply.
pub(super) fn read(file: FileId, sources: &mut Sources) -> Result<Program, Diagnostics> {
    let mut files = vec![file];
    for name in LIBRARY {
        let missing = || Diagnostic::bug(format!("the library has no file `{name}`"));
        files.push(sources.add_library(name).ok_or_else(missing)?);
    }
    with_deep_stack(|| {
        let mut statements = Vec::new();
        for file in files {
            let mut parser = Parser::new(sources[file].text(), file, sources[file].is_library());
            statements.extend(parser.file()?);
            statements.extend(parser.errors.into_iter().map(|it| Statement::error(it.into())));
        }
        Ok(Program::new(statements))
    })
}

/// See [`super::tokens`].
pub(super) fn tokens(text: &str) -> Vec<Range<usize>> {
    let tokens = lexer::tokens(text).into_iter();
    tokens.filter(|(token, _)| *token != Token::Comment).map(|(_, bytes)| bytes).collect()
}
