//! What the parsers have in common: a place among the tokens, and a limit on depth.

use nanopass::{Diagnostic, Span};

/// How deep brackets and statements may nest, so that every pass has stack enough for the tree.
pub(super) const MAX_NESTING: usize = 50_000;

/// How deep a tree may be if each link of a chain, such as `a + b + c`, counts as a level too.
pub(super) const MAX_DEPTH: usize = 200_000;

/// The parser has reported an error, and has to find its feet again.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

/// A place among the tokens of a text. A parser is a cursor with more state, and derefs to it.
pub(super) struct Cursor<'a, Token> {
    pub source: &'a str,
    /// All but the comments. The last marks the end, and the cursor never goes past it.
    pub tokens: Vec<(Token, Span)>,
    /// That of the next token.
    pub position: usize,
}

impl<'a, Token: Copy + PartialEq> Cursor<'a, Token> {
    /// The next token.
    pub(super) fn token(&self) -> Token {
        self.tokens[self.position].0
    }

    /// The span of the next token.
    pub(super) fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    /// The text of the next token.
    pub(super) fn text(&self) -> &'a str {
        self.text_at(self.span())
    }

    pub(super) fn text_at(&self, span: Span) -> &'a str {
        &self.source[span.bytes()]
    }

    /// The token after the next.
    pub(super) fn second(&self) -> Token {
        self.peek(1).0
    }

    /// The token that is `distance` on from the next, or back from it. It stops at either end.
    pub(super) fn peek(&self, distance: isize) -> (Token, Span) {
        self.tokens[self.position.saturating_add_signed(distance).min(self.tokens.len() - 1)]
    }

    /// The last token that was read.
    pub(super) fn previous(&self) -> (Token, Span) {
        self.peek(-1)
    }

    /// The tokens from the next on, with their text.
    pub(super) fn ahead(&self) -> impl Iterator<Item = (Token, &'a str)> {
        self.tokens[self.position..].iter().map(|&(token, span)| (token, self.text_at(span)))
    }

    /// From `start` to the last token that was read.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.previous().1)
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

    pub(super) fn skip_to_end(&mut self) {
        self.position = self.tokens.len() - 1;
    }
}

/// How deep the tree is that a parser builds.
///
/// Recursion alone does not tell: a loop reads `a + b + c`, and each `+` pushes `a` one level down.
#[derive(Default)]
pub(super) struct Depth {
    /// How far below the root the parser is.
    pub here: usize,
    /// The greatest depth so far within the part that it is reading.
    pub deepest: usize,
}

impl Depth {
    /// Starts a part that lies `levels` further down. Gives what [`Depth::leave`] needs.
    pub(super) fn enter(&mut self, levels: usize) -> Depth {
        let here = self.here + levels;
        std::mem::replace(self, Depth { here, deepest: here })
    }

    pub(super) fn leave(&mut self, outer: Depth) {
        *self = Depth { here: outer.here, deepest: self.deepest.max(outer.deepest) };
    }
}

/// The error for going beyond a `limit`, such as "50000 brackets".
pub(super) fn too_deep(span: Span, limit: &str) -> Diagnostic {
    Diagnostic::error(span, "this is nested too deeply").with_note(format!("the limit is {limit}"))
}
