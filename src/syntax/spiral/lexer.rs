//! From text to tokens.

use super::literals::{self, Literal};
use crate::syntax::lexing::stray_complaint;
use nanopass::{Diagnostic, FileId, Span};

/// A bracket, an atom or a comment. Its text is that of its span.
pub(super) struct Token {
    pub span: Span,
    pub kind: TokenKind,
}

pub(super) enum TokenKind {
    Open,
    Close,
    Identifier,
    Literal(Literal),
    Comment,
    /// A `'` before a list, which has been reported. The list is data, and not to be checked.
    Quote,
    /// An atom that has been reported.
    Invalid,
}

/// The tokens of a file. After an error it goes on with what was probably meant.
pub(super) struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    /// Where the token at hand starts.
    start: usize,
    position: usize,
    pub errors: Vec<Diagnostic>,
    /// Whether a string has taken the rest of the file, and with it any closing brackets.
    pub is_cut_short: bool,
    /// The first string that spans lines. If a quote is missing, it is probably there.
    first_long_string: Option<Span>,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        loop {
            self.skip_while(|next| next.is_ascii_whitespace() || next == '\x0b');
            self.start = self.position;
            let first = self.rest().chars().next()?;
            self.position += first.len_utf8();
            if let Some(kind) = self.token_from(first) {
                return Some(Token { span: self.span(), kind });
            }
        }
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, file: FileId) -> Lexer<'a> {
        Lexer {
            text,
            file,
            start: 0,
            position: 0,
            errors: Vec::new(),
            is_cut_short: false,
            first_long_string: None,
        }
    }

    fn token_from(&mut self, first: char) -> Option<TokenKind> {
        Some(match first {
            '(' => TokenKind::Open,
            ')' => TokenKind::Close,
            '"' => self.string(),
            '\'' => self.character(),
            ';' => self.comment(),
            '0'..='9' => {
                let (number, length) = literals::number(&self.text[self.start..]);
                self.position = self.start + length;
                TokenKind::Literal(number)
            }
            _ if is_identifier_character(first) => {
                self.skip_while(is_identifier_character);
                TokenKind::Identifier
            }
            _ => return self.stray(first),
        })
    }

    fn comment(&mut self) -> TokenKind {
        self.skip_while(|next| next != '\n');
        TokenKind::Comment
    }

    fn string(&mut self) -> TokenKind {
        let mut bytes = Vec::new();
        loop {
            bytes.extend(self.skip_while(|next| next != '"' && next != '\\').bytes());
            if self.rest().is_empty() {
                return self.unclosed_string();
            } else if self.eat('"') {
                break;
            }
            bytes.extend(self.escape());
        }
        if self.text[self.start..self.position].contains('\n') {
            self.first_long_string.get_or_insert(self.quote_span());
        }
        TokenKind::Literal(Literal::String(bytes))
    }

    fn unclosed_string(&mut self) -> TokenKind {
        let mut error = Diagnostic::error(self.quote_span(), "this string is never closed");
        if let Some(suspect) = self.first_long_string {
            error = error.with_label(suspect, "the missing quote may be this string's");
        }
        self.errors.push(error);
        self.is_cut_short = true;
        TokenKind::Invalid
    }

    fn character(&mut self) -> TokenKind {
        let mut ahead = self.rest().chars();
        let code = match (ahead.next(), ahead.next()) {
            (Some('\\'), _) => self.escape().map(i32::from),
            (Some(character), Some('\'')) => {
                self.position += character.len_utf8();
                Some(character as i32)
            }
            _ => None,
        };
        if let Some(code) = code.filter(|_| self.eat('\'')) {
            return TokenKind::Literal(Literal::Integer(code));
        }
        if self.position > self.start + 1 && code.is_none() {
            self.eat('\'');
            return TokenKind::Invalid;
        }
        let is_list = self.skip_while(is_identifier_character).is_empty() && self.peek_is('(');
        let error = Diagnostic::error(self.span(), "expected one character between single quotes");
        self.errors.push(error.with_note("a string takes double quotes, and data is not quoted"));
        if is_list { TokenKind::Quote } else { TokenKind::Invalid }
    }

    /// Reads from a backslash.
    fn escape(&mut self) -> Option<u8> {
        let backslash = self.position;
        let (byte, length) = literals::escape(&self.rest()[1..]);
        self.position += 1 + length;
        if byte.is_none() {
            let span = Span::new(self.file, backslash..self.position);
            let note = r#"the escapes are \" \' \\ \? \0 \a \b \e \f \n \r \t \v and \xHH"#;
            self.errors.push(Diagnostic::error(span, "this is not an escape").with_note(note));
        }
        byte
    }

    /// Reports a character that starts no token.
    fn stray(&mut self, first: char) -> Option<TokenKind> {
        let place = self.span();
        let (message, kind) = match first {
            '“' | '”' | '„' => (stray_complaint(first), self.misquoted(&['“', '”', '"'])),
            '‘' | '’' => (stray_complaint(first), self.misquoted(&['‘', '’', '\''])),
            '\u{a0}' | '\u{202f}' => {
                self.skip_while(|next| next == first);
                (stray_complaint(first), None)
            }
            '[' | '{' => (format!("`{first}` is not a bracket; write `(`"), Some(TokenKind::Open)),
            ']' | '}' if !self.errors.is_empty() => return Some(TokenKind::Close),
            ']' | '}' => (format!("`{first}` is not a bracket; write `)`"), Some(TokenKind::Close)),
            '#' if self.rest().starts_with([' ', '!', '#']) => {
                ("a comment starts with `;`".to_owned(), Some(self.comment()))
            }
            ',' => ("items are separated by spaces, not commas".to_owned(), None),
            _ if first.is_whitespace() => (stray_complaint(first), None),
            _ => {
                self.skip_while(|next| next == first || is_identifier_character(next));
                (stray_complaint(first), Some(TokenKind::Invalid))
            }
        };
        self.errors.push(Diagnostic::error(place, message));
        kind
    }

    /// Takes all up to a closing quote on the same line, if there is one.
    fn misquoted(&mut self, closing: &[char]) -> Option<TokenKind> {
        let mut ends = self.rest().match_indices(|next| next == '\n' || closing.contains(&next));
        if let Some((offset, quote)) = ends.next().filter(|&(_, end)| end != "\n") {
            self.position += offset + quote.len();
        }
        Some(TokenKind::Invalid)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn peek_is(&self, expected: char) -> bool {
        self.rest().starts_with(expected)
    }

    fn eat(&mut self, expected: char) -> bool {
        let found = self.peek_is(expected);
        self.position += if found { expected.len_utf8() } else { 0 };
        found
    }

    fn skip_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !accept(next)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn span(&self) -> Span {
        Span::new(self.file, self.start..self.position)
    }

    fn quote_span(&self) -> Span {
        Span::new(self.file, self.start..self.start + 1)
    }
}

fn is_identifier_character(character: char) -> bool {
    character.is_alphanumeric() || "-~!@%^&*_+=|:<>?/'.".contains(character)
}
