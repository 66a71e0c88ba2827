//! Splits assembly text into lines, and lines into tokens.

use std::borrow::Cow;
use std::iter::Peekable;
use std::ops::Range;
use std::str::CharIndices;

use splc_irs::SsmVersion;

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: TokenKind,
    /// The text, without quotes and escapes.
    pub(super) text: Cow<'a, str>,
    pub(super) span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Word,
    Quoted,
    /// Any other single character.
    Mark(char),
}

/// Reads the tokens of a text, a line at a time.
pub(super) struct Lexer<'a> {
    source: &'a str,
    characters: Peekable<CharIndices<'a>>,
    version: SsmVersion,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a str, version: SsmVersion) -> Self {
        Lexer { source, characters: source.char_indices().peekable(), version }
    }

    /// Replaces `tokens` with those of the next line, or returns false if there is none.
    pub(super) fn next_line(&mut self, tokens: &mut Vec<Token<'a>>) -> bool {
        tokens.clear();
        while let Some((start, first)) = self.characters.next() {
            match first {
                '\n' => return true,
                '\r' => {
                    self.take_if(|next| next == '\n');
                    return true;
                }
                '\0'..=' ' => {}
                ';' | '/' if first == ';' || self.take_if(|next| next == '/').is_some() => {
                    while self.take_if(is_within_line).is_some() {}
                }
                _ => tokens.push(self.token(start, first)),
            }
        }
        !tokens.is_empty()
    }

    fn token(&mut self, start: usize, first: char) -> Token<'a> {
        if first == '"' {
            let text = Cow::Owned(self.quoted());
            return Token { kind: TokenKind::Quoted, text, span: start..self.position() };
        }
        let allows_primes = self.version == SsmVersion::Radboud24;
        let is_in_word = |it| is_in_word(it) || allows_primes && it == '\'';
        let kind = if is_in_word(first) { TokenKind::Word } else { TokenKind::Mark(first) };
        while kind == TokenKind::Word && self.take_if(is_in_word).is_some() {}
        let span = start..self.position();
        Token { kind, text: Cow::Borrowed(&self.source[span.clone()]), span }
    }

    /// The rest of a quotation, which the end of the line also closes.
    fn quoted(&mut self) -> String {
        let mut text = String::new();
        loop {
            match self.take_if(is_within_line) {
                None | Some('"') => return text,
                Some('\\') => text.extend(self.escape()),
                Some(character) => text.push(character),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        Some(match self.take_if(is_within_line)? {
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            first @ '0'..='7' => {
                let mut code = first as u8 - b'0';
                for _ in 0..if first <= '3' { 2 } else { 1 } {
                    let Some(digit) = self.take_if(|next| next.is_digit(8)) else { break };
                    code = code * 8 + (digit as u8 - b'0');
                }
                code.into()
            }
            other => other,
        })
    }

    #[inline]
    fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        self.characters.next_if(|&(_, next)| wanted(next)).map(|(_, next)| next)
    }

    fn position(&mut self) -> usize {
        self.characters.peek().map_or(self.source.len(), |&(position, _)| position)
    }
}

fn is_within_line(character: char) -> bool {
    !matches!(character, '\n' | '\r')
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || matches!(character, '_' | '-' | '\u{A0}'..='\u{F0}' | '\u{100}'..)
}

/// The value of an operand that is a number, wrapped to 32 bits. Like the Java assembler, this takes
/// no digits at all for 0, and in most versions knows no hexadecimal digit above 9.
pub(super) fn number(text: &str, version: SsmVersion) -> Option<i32> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let (radix, digits) = text.strip_prefix("0x").map_or((10, text), |rest| (16, rest));
    let known_digits = if version == SsmVersion::Radboud24 { radix } else { 10 };
    let magnitude = digits.chars().try_fold(0_u32, |value, digit| {
        Some(value.wrapping_mul(radix).wrapping_add(digit.to_digit(known_digits)?))
    })?;
    Some(magnitude.cast_signed().wrapping_mul(sign))
}
