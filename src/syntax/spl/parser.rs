//! The parser's state, its errors, and its limit on depth.

use super::grammar::{Grammar, Style};
use super::lexer::{Token, complaint, tokens};
use super::slips::{self, Reading, Recovery, Site};
use super::{braces, casts};
use crate::Source;
use crate::syntax::parsing::{Cursor, Depth, MAX_DEPTH, MAX_NESTING, Parsed, Reported, too_deep};
use nanopass::{Diagnostic, FileId, Span, Symbol};
use rustc_hash::FxHashSet;
use splc_irs::spl::names::LIBRARY_PREFIX;
use std::ops::{Deref, DerefMut};

/// A level of nesting counts as this many links of a chain, such as `a + b + c` or `else if`.
const LINKS_PER_LEVEL: usize = MAX_DEPTH / MAX_NESTING;

/// How many tokens a guess about an error may look ahead, so that recovery takes linear time.
pub(super) const LONGEST_GUESS: usize = 200;

/// Looking for a habit takes time, so only this many errors get advice.
const MOST_ADVISED: usize = 200;

pub(super) struct Parser<'a> {
    pub grammar: &'static Grammar,
    pub is_library: bool,
    pub errors: Vec<Diagnostic>,
    /// How many of the errors have left the tree whole.
    pub harmless_errors: usize,
    /// Whether an error has left it unclear what the file declares.
    pub is_lost: bool,
    /// How many more `{` the file has than `}`, after those that the indentation has explained.
    pub open_braces: isize,
    /// How to get past the last error, if that was a habit from another language.
    pub recovery: Option<Recovery>,
    start: Start,
    /// The names with a prime that have been reported.
    primed: FxHashSet<&'a str>,
    cursor: Cursor<'a, Token>,
    /// The positions at which casts start.
    casts: FxHashSet<usize>,
    /// In links.
    depth: Depth,
}

/// The state in which the innermost statement or declaration was begun.
#[derive(Clone, Copy)]
struct Start {
    reading: Reading,
    position: usize,
    errors: usize,
    harmless_errors: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(grammar: &'static Grammar, file: FileId, source: &'a Source) -> Parser<'a> {
        let (text, mut errors, mut kept) = (source.text(), Vec::new(), Vec::new());
        for (token, bytes) in tokens(text, grammar).filter(|(token, _)| *token != Token::Comment) {
            let span = Span::new(file, bytes.clone());
            // A strange space is still a space. One report is enough to have them all replaced.
            if token == Token::Invalid && text[bytes.clone()].trim().is_empty() {
                errors.extend(
                    errors.is_empty().then(|| Diagnostic::error(span, complaint(&text[bytes]))),
                );
            } else {
                kept.push((token, span));
            }
        }
        errors.extend(braces::mend(&mut kept, text));
        let end = kept.last().map_or(0, |(_, span)| span.bytes().end);
        kept.push((Token::End, Span::new(file, end..end)));
        let casts = match grammar.style {
            Style::Pointers => {
                casts::find(kept.iter().map(|&(token, span)| (token, &text[span.bytes()])))
            }
            _ => FxHashSet::default(),
        };
        Parser {
            grammar,
            casts,
            is_library: source.is_library(),
            errors,
            harmless_errors: 0,
            is_lost: false,
            open_braces: braces::surplus(&kept),
            recovery: None,
            start: Start { reading: Reading::TopLevel, position: 0, errors: 0, harmless_errors: 0 },
            primed: FxHashSet::default(),
            cursor: Cursor { source: text, tokens: kept, position: 0 },
            depth: Depth::default(),
        }
    }

    pub(super) fn at_cast(&self) -> bool {
        self.casts.contains(&self.position)
    }

    /// Reads a statement or a declaration. After an error, its start is still known.
    pub(super) fn starting<T>(
        &mut self,
        reading: Reading,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let (position, harmless_errors) = (self.position, self.harmless_errors);
        let start = Start { reading, position, errors: self.errors.len(), harmless_errors };
        let outer = std::mem::replace(&mut self.start, start);
        self.recovery = None;
        read(self).inspect(|_| self.start = outer)
    }

    /// Goes back to the start of the statement or declaration that has failed.
    pub(super) fn rewind(&mut self) {
        self.cursor.position = self.start.position;
    }

    /// Reads `token`, which a message calls `description`.
    pub(super) fn expect(&mut self, token: Token, description: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.unexpected(description) }
    }

    /// Reads the bracket that matches the one at `opening`.
    pub(super) fn close(&mut self, token: Token, description: &str, opening: Span) -> Parsed<()> {
        if self.eat(token) {
            return Ok(());
        }
        self.refuse(self.expected(description).with_label(opening, "to close this"))
    }

    /// Reads items with commas between them, from an opening bracket to the `closing` one.
    pub(super) fn bracketed<T>(
        &mut self,
        closing: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (opening, mut items) = (self.advance(), Vec::new());
        while if items.is_empty() { self.token() != closing } else { self.eat(Token::Comma) } {
            items.push(item(self)?);
        }
        let description = if closing == Token::CloseBracket { "`,` or `]`" } else { "`,` or `)`" };
        self.close(closing, description, opening)?;
        Ok(items)
    }

    /// Reads a name.
    pub(super) fn name(&mut self) -> Parsed<(Symbol, Span)> {
        let text = self.text();
        if self.token() != Token::Name {
            return self.unexpected("a name");
        }
        let bars_underscore = text.starts_with('_') && self.grammar.style != Style::Pointers;
        if (bars_underscore || text.starts_with(LIBRARY_PREFIX)) && !self.is_library {
            return self.refuse(Diagnostic::error(self.span(), "a name must start with a letter"));
        }
        if text.contains('\'') && self.grammar.style != Style::Blocks && self.primed.insert(text) {
            let error = Diagnostic::error(self.span(), "a name cannot hold `'`");
            self.report_harmless(error.with_note("a name has only letters, digits and `_`"));
        }
        Ok((text.into(), self.advance()))
    }

    /// Reads the name of a class.
    pub(super) fn class_name(&mut self) -> Parsed<(Symbol, Span)> {
        match self.token() {
            Token::ClassName => Ok((self.text().into(), self.advance())),
            _ => self.unexpected("the name of a class"),
        }
    }

    /// Reports that the next token is not what was `wanted`.
    pub(super) fn unexpected<T>(&mut self, wanted: &str) -> Parsed<T> {
        self.refuse(self.expected(wanted))
    }

    /// Fails at the next token: with advice, if this is a habit from another language, or else `error`.
    pub(super) fn refuse<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        self.refuse_slip()?;
        self.fail(error)
    }

    /// Fails if the next token, at which the parser is stuck, is part of a known habit.
    fn refuse_slip(&mut self) -> Parsed<()> {
        if self.errors.len() > MOST_ADVISED {
            return Ok(());
        }
        let Start { reading, position: start, errors, harmless_errors } = self.start;
        let (grammar, source, tokens, stuck) =
            (self.grammar, self.source, &self.tokens, self.position);
        let Some((advice, recovery)) =
            slips::find(&Site { grammar, source, tokens, reading, start, stuck })
        else {
            return Ok(());
        };
        // A comment in another language's style has been read as code so far.
        if recovery == Some(Recovery::SkipLine) {
            self.errors.truncate(errors);
            self.harmless_errors = harmless_errors;
        }
        self.recovery = recovery;
        self.fail(advice)
    }

    pub(super) fn expected(&self, wanted: &str) -> Diagnostic {
        let (previous, span) = self.previous();
        if previous == Token::Text && self.source[span.bytes()].contains('\n') {
            return Diagnostic::error(span, "this string runs past its line; is a `\"` missing?");
        }
        let found = match self.token() {
            Token::Invalid => return Diagnostic::error(self.span(), complaint(self.text())),
            Token::End => "the end of the file".to_owned(),
            Token::Text => "a string".to_owned(),
            _ => format!("`{}`", self.text()),
        };
        Diagnostic::error(self.span(), format!("expected {wanted}, but found {found}"))
    }

    /// Reads a `;`. If one is missing at the end of a line, the next line is read as usual.
    pub(super) fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(Token::Semicolon) {
            return Ok(());
        }
        if self.token() == Token::Invalid || !self.at_line_start() {
            return self.unexpected("`;`");
        }
        self.refuse_slip()?;
        self.report_harmless(Diagnostic::error(self.previous().1, "expected `;` after this"));
        Ok(())
    }

    /// Adds an error that leaves the tree whole.
    fn report_harmless(&mut self, error: Diagnostic) {
        let errors = self.errors.len();
        self.report(error);
        self.harmless_errors += self.errors.len() - errors;
    }

    pub(super) fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        self.report(error);
        Err(Reported)
    }

    /// Adds an error, unless it can only be an effect of an earlier one.
    pub(super) fn report(&mut self, error: Diagnostic) {
        let is_repeated = self.errors.last().is_some_and(|last| last.span() == error.span());
        let is_in_comment = self.source[self.previous().1.bytes()].starts_with("/*");
        let has_run_off = (self.is_lost || is_in_comment) && self.token() == Token::End;
        if !is_repeated && !has_run_off {
            self.errors.push(error);
        }
    }

    /// Reads something one level further in.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.descend(LINKS_PER_LEVEL, read)
    }

    /// Reads the rest of a chain that leans to the right.
    pub(super) fn chained<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.descend(1, read)
    }

    /// Adds a link to a chain that leans to the left, which pushes down all that came before.
    pub(super) fn link(&mut self) -> Parsed<()> {
        self.depth.deepest += 1;
        self.check_depth()
    }

    fn descend<T>(&mut self, links: usize, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth.enter(links);
        let result = self.check_depth().and_then(|()| read(self));
        self.depth.leave(outer);
        result
    }

    fn check_depth(&mut self) -> Parsed<()> {
        if self.depth.deepest <= MAX_DEPTH {
            return Ok(());
        }
        let limit = format!("{MAX_NESTING} levels, or a chain of {MAX_DEPTH} links");
        self.report(too_deep(self.span(), &limit));
        self.skip_to_end();
        self.is_lost = true;
        Err(Reported)
    }
}

impl<'a> Deref for Parser<'a> {
    type Target = Cursor<'a, Token>;

    fn deref(&self) -> &Cursor<'a, Token> {
        &self.cursor
    }
}

impl DerefMut for Parser<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.cursor
    }
}
