//! The values of numbers, characters and strings.

use super::grammar::Style;
use super::parser::Parser;
use crate::syntax::parsing::Parsed;
use nanopass::{Diagnostic, Span};

impl Parser<'_> {
    /// Reads a number. It is negated first, so that the least integer can be written.
    pub(super) fn integer(&mut self, is_negative: bool) -> Parsed<i32> {
        let (text, span) = (self.text(), self.advance());
        let (digits, radix) = match text.strip_prefix("0x") {
            Some(digits) if self.grammar.style == Style::Pointers && !digits.is_empty() => {
                (digits, 16)
            }
            _ => (text, 10),
        };
        let append = |value: i32, digit: char| {
            Some(
                value
                    .wrapping_mul(radix)
                    .wrapping_add_unsigned(digit.to_digit(radix.cast_unsigned())?),
            )
        };
        let Some(wrapped) = digits.chars().try_fold(0, append) else {
            let error = Diagnostic::error(span, format!("`{text}` is not a number"));
            return self.fail(
                error.with_note("write a whole number in decimal digits, and `2 * x` for `2x`"),
            );
        };
        if self.grammar.style != Style::Functional {
            return Ok(if is_negative { wrapped.wrapping_neg() } else { wrapped });
        }
        let value = text.parse::<i64>().map(|value| if is_negative { -value } else { value });
        match value.ok().and_then(|value| value.try_into().ok()) {
            Some(value) => Ok(value),
            None => {
                self.fail(
                    Diagnostic::error(span, "this number does not fit in 32 bits")
                        .with_note(format!("an integer is from {} to {}", i32::MIN, i32::MAX)),
                )
            }
        }
    }

    pub(super) fn character(&mut self) -> Parsed<char> {
        let (text, span) = (self.text(), self.advance());
        let content = if text == r"'\'" { r"\".to_owned() } else { self.unescape(text, span)? };
        match content.parse() {
            Ok(character) => Ok(character),
            Err(_) => {
                let error =
                    Diagnostic::error(span, "single quotes must hold exactly one character");
                self.fail(match self.grammar.style {
                    Style::Functional => error.with_remark("a string is in double quotes"),
                    _ => error,
                })
            }
        }
    }

    pub(super) fn string(&mut self) -> Parsed<String> {
        let (text, span) = (self.text(), self.advance());
        match self.grammar.string_escapes {
            true => self.unescape(text, span),
            false => Ok(text[1..text.len() - 1].to_owned()),
        }
    }

    /// What is between the quotes of `literal`.
    fn unescape(&mut self, literal: &str, span: Span) -> Parsed<String> {
        let mut content = String::new();
        let mut characters = literal[1..literal.len() - 1].char_indices();
        while let Some((offset, character)) = characters.next() {
            if character != '\\' {
                content.push(character);
                continue;
            }
            content.push(match characters.next().map_or('\\', |(_, escaped)| escaped) {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                '0' => '\0',
                escaped @ ('\\' | '\'' | '"') => escaped,
                unknown => {
                    let start = span.bytes().start + 1 + offset;
                    let span = Span::new(span.file, start..start + 1 + unknown.len_utf8());
                    let error = Diagnostic::error(span, "this is not an escape");
                    return self.fail(error.with_note(r#"the escapes are \n \t \r \0 \\ \' \""#));
                }
            });
        }
        Ok(content)
    }
}
