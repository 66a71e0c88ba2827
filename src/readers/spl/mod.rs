//! The reader of the SPL family: a `logos` lexer, and a parser by recursive descent.

mod annotations;
mod declarations;
mod expressions;
mod lexer;
mod literals;
mod parser;
mod statements;

use crate::Sources;
use nanopass::{Diagnostic, Diagnostics, FileId, Span, with_deep_stack};
use parser::Parser;
use splc_irs::spl::Dialect;
use splc_irs::spl::source::Program;

/// What a dialect decides about the text of a program.
pub struct Grammar {
    /// The files of `stdlib/` that come with every program.
    library: &'static [&'static str],
    /// Whether a backslash in a string starts an escape.
    string_escapes: bool,
}

const SPL: Grammar =
    Grammar { library: &["spl/builtins.spl", "spl/methods.spl"], string_escapes: true };

const MYSPL: Grammar = Grammar { string_escapes: false, ..SPL };

impl Grammar {
    fn of(dialect: Dialect) -> &'static Grammar {
        match dialect {
            Dialect::MySpl => &MYSPL,
            _ => &SPL,
        }
    }
}

/// Reads `file`, and the library of its dialect.
///
/// A syntax error within a declaration goes into the program's `errors`, and the rest can still be
/// checked. Reading fails only if it is no longer clear what has been declared.
pub fn read(dialect: Dialect, file: FileId, sources: &mut Sources) -> Result<Program, Diagnostics> {
    let grammar = Grammar::of(dialect);
    let mut files = vec![file];
    for name in grammar.library {
        let missing = || Diagnostic::bug(format!("the library has no file `{name}`"));
        files.push(sources.add_library(name).ok_or_else(missing)?);
    }
    with_deep_stack(|| {
        let whole = Span::new(file, 0..sources[file].text().len());
        let mut program = Program::new(dialect, Vec::new(), Vec::new(), Vec::new()).at(whole);
        let mut is_complete = true;
        for file in files {
            is_complete &= Parser::new(grammar, file, &sources[file]).file(&mut program);
        }
        if is_complete {
            return Ok(program);
        }
        let mut errors: Vec<_> = program.errors.into_iter().map(|complaint| complaint.0).collect();
        errors.sort_by_key(Diagnostic::span);
        Err(Diagnostics(errors))
    })
}
