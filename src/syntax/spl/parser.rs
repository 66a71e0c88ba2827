//! The parser's place among the tokens, its errors, and its limit on depth.

use super::grammar::{Grammar, Style};
use super::lexer::{Token, complaint, tokens};
use super::slips::{self, Place, Recovery, Site};
use super::{braces, casts};
use crate::Source;
use nanopass::{Diagnostic, FileId, Span, Symbol};
use rustc_hash::FxHashSet;
use splc_irs::spl::names::LIBRARY_PREFIX;

/// How deep brackets and statements may nest, so that every pass has stack enough for the tree.
const MAX_NESTING: usize = 50_000;

/// A level of nesting counts as this many links of a chain, such as `a + b + c` or `else if`.
const LINKS_PER_LEVEL: usize = 4;

/// How many tokens a guess about an error may look ahead, so that recovery takes linear time.
pub(super) const LONGEST_GUESS: usize = 200;

/// Looking for a habit takes time, so only this many errors get advice.
const MOST_ADVISED: usize = 200;

/// The parser has reported an error, and has to find its feet again.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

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
    source: &'a str,
    /// All but the comments. The last is [`Token::End`].
    tokens: Vec<(Token, Span)>,
    position: usize,
    /// The positions at which casts start.
    casts: FxHashSet<usize>,
    /// How far below the root the tree is here, in links.
    depth: usize,
    /// The greatest depth within the innermost nested part.
    reach: usize,
}

/// The state in which the innermost statement or declaration was begun.
#[derive(Clone, Copy)]
struct Start {
    place: Place,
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
            start: Start { place: Place::TopLevel, position: 0, errors: 0, harmless_errors: 0 },
            primed: FxHashSet::default(),
            source: text,
            tokens: kept,
            position: 0,
            depth: 0,
            reach: 0,
        }
    }

    /// The next token.
    pub(super) fn token(&self) -> Token {
        self.tokens[self.position].0
    }

    /// The tokens from the next on, with their text.
    pub(super) fn ahead(&self) -> impl Iterator<Item = (Token, &'a str)> {
        self.tokens[self.position..]
            .iter()
            .map(|&(token, span)| (token, &self.source[span.bytes()]))
    }

    /// The token after the next.
    pub(super) fn second(&self) -> Token {
        self.tokens.get(self.position + 1).map_or(Token::End, |&(token, _)| token)
    }

    /// The text of the next token.
    pub(super) fn text(&self) -> &'a str {
        &self.source[self.span().bytes()]
    }

    /// The span of the next token.
    pub(super) fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    /// From `start` to the last token that was read.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.previous().1)
    }

    /// The last token that was read.
    fn previous(&self) -> (Token, Span) {
        self.tokens[self.position.saturating_sub(1)]
    }

    pub(super) fn at_cast(&self) -> bool {
        self.casts.contains(&self.position)
    }

    /// Whether the next token is in the first column.
    pub(super) fn at_margin(&self) -> bool {
        self.source[..self.span().bytes().start].ends_with(['\n', '\r'])
    }

    /// Whether the next token is the first on its line.
    pub(super) fn at_line_start(&self) -> bool {
        let (end, start) = (self.previous().1.bytes().end, self.span().bytes().start);
        self.source.get(end..start).is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// The text at `span`.
    pub(super) fn text_at(&self, span: Span) -> &'a str {
        &self.source[span.bytes()]
    }

    /// Reads a statement or a declaration. After an error, its start is still known.
    pub(super) fn starting<T>(
        &mut self,
        place: Place,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let Parser { position, harmless_errors, .. } = *self;
        let start = Start { place, position, errors: self.errors.len(), harmless_errors };
        let outer = std::mem::replace(&mut self.start, start);
        self.recovery = None;
        read(self).inspect(|_| self.start = outer)
    }

    /// Goes back to the start of the statement or declaration that has failed.
    pub(super) fn rewind(&mut self) {
        self.position = self.start.position;
    }

    /// Reads the next token, and gives its span.
    pub(super) fn advance(&mut self) -> Span {
        let span = self.span();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    /// Reads the next token if it is `token`.
    pub(super) fn eat(&mut self, token: Token) -> bool {
        let found = self.token() == token;
        if found {
            self.advance();
        }
        found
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
        let Start { place, position: start, errors, harmless_errors } = self.start;
        let (grammar, source, tokens, stuck) =
            (self.grammar, self.source, &self.tokens, self.position);
        let Some((advice, recovery)) =
            slips::find(&Site { grammar, source, tokens, place, start, stuck })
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
        self.reach += 1;
        self.check_depth()
    }

    fn descend<T>(&mut self, links: usize, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += links;
        let outer = std::mem::replace(&mut self.reach, self.depth);
        let result = self.check_depth().and_then(|()| read(self));
        self.reach = self.reach.max(outer);
        self.depth -= links;
        result
    }

    fn check_depth(&mut self) -> Parsed<()> {
        const MAX_LINKS: usize = MAX_NESTING * LINKS_PER_LEVEL;
        if self.reach <= MAX_LINKS {
            return Ok(());
        }
        let note = format!("the limit is {MAX_NESTING} levels, or a chain of {MAX_LINKS} links");
        self.report(Diagnostic::error(self.span(), "this is nested too deeply").with_note(note));
        (self.position, self.is_lost) = (self.tokens.len() - 1, true);
        Err(Reported)
    }
}
