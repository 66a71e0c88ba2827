//! The parser's place among the tokens, its errors and its recovery from them, and its limits.

use super::lexer::Token;
use super::scan::{Scan, closing, is_definition, scan};
use nanopass::{Diagnostic, FileId, Span, Symbol};
use rustc_hash::FxHashSet;

/// How deep expressions may nest, so that every pass has stack enough for the tree.
const MAX_NESTING: usize = 50_000;

/// How deep a tree may be if each operator of a chain such as `a + b + c` counts as a level too.
const MAX_DEPTH: usize = 200_000;

/// The parser has reported an error, and has to find its feet again.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Parser<'a> {
    pub is_library: bool,
    pub errors: Vec<Diagnostic>,
    pub comments: Vec<Span>,
    /// The malformed names that have been reported.
    pub misspelt: FxHashSet<&'a str>,
    /// Whether the text is nested too deeply to be read on.
    pub has_given_up: bool,
    source: &'a str,
    tokens: Vec<(Token, Span)>,
    closers: Vec<Option<usize>>,
    position: usize,
    nesting: usize,
    /// The greatest depth within the innermost expression.
    reach: usize,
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
            source,
            tokens,
            closers,
            position: 0,
            nesting: 0,
            reach: 0,
        }
    }

    /// The next token.
    pub(super) fn token(&self) -> Token {
        self.tokens[self.position].0
    }

    /// The text of the next token.
    pub(super) fn text(&self) -> &'a str {
        &self.source[self.span().bytes()]
    }

    /// The span of the next token.
    pub(super) fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    /// The token after the next, with its text and its span.
    pub(super) fn second(&self) -> (Token, &'a str, Span) {
        let (token, span) = self.tokens[(self.position + 1).min(self.tokens.len() - 1)];
        (token, &self.source[span.bytes()], span)
    }

    /// The token before the last that was read.
    pub(super) fn before_last(&self) -> (Token, Span) {
        self.tokens[self.position.saturating_sub(2)]
    }

    /// From `start` to the last token that was read.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].1)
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
        let is_at_margin = self.source[..self.span().bytes().start].ends_with(['\n', '\r']);
        let can_start = matches!(self.token(), Token::Name | Token::If | Token::Let);
        is_definition(&self.tokens, self.position, self.source) || is_at_margin && can_start
    }

    fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while self.token() != Token::End && !stop(self) {
            self.position = self.closers[self.position].unwrap_or(self.position);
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
        match (self.token(), self.nesting) {
            (Token::Define, 2..) => {
                error.with_note("a local variable is `let name = value in ...`")
            }
            _ => error,
        }
    }

    /// Adds an error, unless it can only be an effect of an earlier one.
    pub(super) fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        let previous = self.tokens[self.position.saturating_sub(1)].0;
        let is_lexical = [previous, self.token()].contains(&Token::Invalid);
        let is_repeated = self.errors.last().is_some_and(|last| last.span() == error.span());
        if !is_lexical && !is_repeated && !self.has_given_up {
            self.errors.push(error);
        }
        Err(Reported)
    }

    /// Reads something one level further in.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nesting += 1;
        let outer = std::mem::replace(&mut self.reach, self.nesting);
        let result = self.check_depth().and_then(|()| read(self));
        self.reach = self.reach.max(outer);
        self.nesting -= 1;
        result
    }

    /// Adds a link to a chain of operators, which pushes down all that came before.
    pub(super) fn link(&mut self) -> Parsed<()> {
        self.reach += 1;
        self.check_depth()
    }

    fn check_depth(&mut self) -> Parsed<()> {
        if self.nesting <= MAX_NESTING && self.reach <= MAX_DEPTH {
            return Ok(());
        }
        let note = format!("the limit is {MAX_NESTING} levels, or a chain of {MAX_DEPTH} operands");
        self.errors
            .push(Diagnostic::error(self.span(), "this is nested too deeply").with_note(note));
        (self.position, self.has_given_up) = (self.tokens.len() - 1, true);
        Err(Reported)
    }
}
