//! The parser's state, its errors and its recovery from them, and its limits.

use super::lexer::Token;
use super::scan::{Scan, closing, is_definition, scan};
use crate::syntax::parsing::{Cursor, Depth, MAX_DEPTH, MAX_NESTING, Parsed, Reported, too_deep};
use nanopass::{Diagnostic, FileId, Span, Symbol};
use rustc_hash::FxHashSet;
use std::ops::{Deref, DerefMut};

pub(super) struct Parser<'a> {
    pub is_library: bool,
    pub errors: Vec<Diagnostic>,
    pub comments: Vec<Span>,
    /// The malformed names that have been reported.
    pub misspelt: FxHashSet<&'a str>,
    /// Whether the text is nested too deeply to be read on.
    pub has_given_up: bool,
    cursor: Cursor<'a, Token>,
    /// See [`Scan::closers`].
    closers: Vec<Option<usize>>,
    depth: Depth,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a str, file: FileId, is_library: bool) -> Parser<'a> {
        let Scan { tokens, closers, comments, errors } = scan(source, file);
        Parser {
            is_library,
            errors,
            comments,
            misspelt: FxHashSet::default(),
            has_given_up: false,
            cursor: Cursor { source, tokens, position: 0 },
            closers,
            depth: Depth::default(),
        }
    }

    /// Reads `token`, which a message calls `description`.
    pub(super) fn expect(&mut self, token: Token, description: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.fail(self.expected(description)) }
    }

    /// Reads `token`, which ends what starts at `opening`.
    pub(super) fn close(&mut self, token: Token, description: &str, opening: Span) -> Parsed<()> {
        if self.eat(token) {
            return Ok(());
        }
        let error = self.expected(description).with_label(opening, "to close this");
        match self.token() {
            Token::OpenParenthesis => {
                self.fail(error.with_note("calls do not chain: write `(f(1))(2)`"))
            }
            Token::Becomes => self.fail(error.with_note("`==` compares, and `setref` assigns")),
            _ => self.fail(error),
        }
    }

    /// Reads items from an opening bracket to its closing one. A `separator` may follow the last.
    ///
    /// If the bracket is closed somewhere, an item with an error is skipped, and `invalid` makes
    /// what stands for it from the names that it may have defined.
    pub(super) fn bracketed<T>(
        &mut self,
        separator: Option<Token>,
        item: fn(&mut Self) -> Parsed<T>,
        invalid: Option<fn(Vec<Symbol>) -> T>,
    ) -> Parsed<Vec<T>> {
        let (closer, closing) = (self.closers[self.position], closing(self.token()));
        let (closing, opening) = (closing.unwrap_or(Token::End), self.advance());
        let wanted = match (separator, closing) {
            (None, _) => "`)`",
            (_, Token::CloseBracket) => "`;` or `]`",
            (_, Token::CloseBrace) => "`;` or `}`",
            _ => "`,` or `)`",
        };
        let mut items = Vec::new();
        while separator.is_none() || !self.eat(closing) {
            let start = self.position;
            let read = item(self).and_then(|item| match separator {
                Some(separator) if self.eat(separator) => Ok((item, false)),
                _ => self.close(closing, wanted, opening).map(|()| (item, true)),
            });
            let (item, is_last) = match (read, closer.filter(|&it| self.position <= it), invalid) {
                (Ok(read), ..) => read,
                (Err(_), Some(closer), Some(invalid)) => {
                    self.skip_until(|it| it.position >= closer || Some(it.token()) == separator);
                    let is_last = self.position >= closer;
                    self.advance();
                    (invalid(self.names_defined_since(start)), is_last)
                }
                (Err(reported), ..) => return Err(reported),
            };
            items.push(item);
            if is_last {
                break;
            }
        }
        Ok(items)
    }

    /// Reads a statement of the top level, or else skips it and gives the names it may have defined.
    pub(super) fn recovering<T>(
        &mut self,
        read: fn(&mut Self) -> Parsed<T>,
    ) -> Result<T, Vec<Symbol>> {
        let start = self.position;
        read(self).map_err(|Reported| {
            self.skip_until(|it| it.position > start && it.is_at_statement());
            self.names_defined_since(start)
        })
    }

    /// A guess, which goes by the layout.
    fn is_at_statement(&self) -> bool {
        let can_start = matches!(self.token(), Token::Name | Token::If | Token::Let);
        is_definition(&self.tokens, self.position, self.source) || self.at_margin() && can_start
    }

    fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while self.token() != Token::End && !stop(self) {
            self.cursor.position = self.closers[self.position].unwrap_or(self.position);
            self.advance();
        }
    }

    fn names_defined_since(&self, start: usize) -> Vec<Symbol> {
        // Brackets round a damaged part are rarely all damaged, but the work has to stay linear.
        const MAX_TOKENS: usize = 1000;
        let pairs = self.tokens[start..self.position].windows(2).take(MAX_TOKENS);
        let defined = pairs.filter_map(|pair| match *pair {
            [
                (Token::Define | Token::Function | Token::Macro | Token::Fun, _),
                (Token::Name, span),
            ]
            | [(Token::Name, span), (Token::Becomes, _)] => Some(self.source[span.bytes()].into()),
            _ => None,
        });
        defined.collect()
    }

    /// The error that the next token is not what was `wanted`.
    pub(super) fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.token() {
            Token::End => "the end of the file".to_owned(),
            Token::Text => "a string".to_owned(),
            Token::Backquote => "a backquote".to_owned(),
            _ => format!("`{}`", self.text()),
        };
        let error = Diagnostic::error(self.span(), format!("expected {wanted}, but found {found}"));
        match (self.token(), self.depth.here) {
            (Token::Define, 2..) => {
                error.with_note("a local variable is `let name = value in ...`")
            }
            _ => error,
        }
    }

    /// Adds an error, unless it can only be an effect of an earlier one.
    pub(super) fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        let is_lexical = [self.previous().0, self.token()].contains(&Token::Invalid);
        let is_repeated = self.errors.last().is_some_and(|last| last.span() == error.span());
        if !is_lexical && !is_repeated && !self.has_given_up {
            self.errors.push(error);
        }
        Err(Reported)
    }

    /// Reads something one level further in.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth.enter(1);
        let result = self.check_depth().and_then(|()| read(self));
        self.depth.leave(outer);
        result
    }

    /// Adds a link to a chain of operators, which pushes down all that came before.
    pub(super) fn link(&mut self) -> Parsed<()> {
        self.depth.deepest += 1;
        self.check_depth()
    }

    fn check_depth(&mut self) -> Parsed<()> {
        if self.depth.here <= MAX_NESTING && self.depth.deepest <= MAX_DEPTH {
            return Ok(());
        }
        let limit = format!("{MAX_NESTING} levels, or a chain of {MAX_DEPTH} operands");
        self.errors.push(too_deep(self.cursor.span(), &limit));
        self.skip_to_end();
        self.has_given_up = true;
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
