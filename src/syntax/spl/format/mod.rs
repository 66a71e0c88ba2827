//! The formatter of the SPL family.
//!
//! It writes the tokens of the source again, so comments and the spelling of literals survive.
//! The tree only tells what role a token has, and which parentheses can go.

mod layout;
mod roles;
mod types;

pub(crate) use types::with_types;

use super::grammar::Grammar;
use super::lexer::{Token, tokens};
use super::parser::Parser;
use crate::Source;
use nanopass::{Diagnostics, FileId};
use splc_irs::spl::source::Program;
use splc_irs::spl::{Complaint, Dialect};
use std::ops::Range;

type Tokens = Vec<(Token, Range<usize>)>;

/// The text of `source`, laid out in the one standard way. It fails on a syntax error.
pub(crate) fn format(
    dialect: Dialect,
    file: FileId,
    source: &Source,
) -> Result<String, Diagnostics> {
    let grammar = Grammar::of(dialect);
    let program = parse_alone(dialect, file, source)?;
    let all: Tokens = tokens(source.text(), grammar).collect();
    Ok(layout::lay_out(source.text(), &all, &roles::find(&program, &all, grammar.style)))
}

/// The declarations of one file, without those that it includes.
fn parse_alone(dialect: Dialect, file: FileId, source: &Source) -> Result<Program, Diagnostics> {
    let mut program = Program::new(dialect, Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut parser = Parser::new(Grammar::of(dialect), file, source);
    parser.includes();
    parser.declarations(&mut program, false);
    if program.errors.is_empty() { Ok(program) } else { Err(Complaint::report(program.errors)) }
}
