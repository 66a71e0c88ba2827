//! What the lexers have in common.

use logos::{Lexer, Logos};

/// What is wrong with text that is no token, if its language has nothing better to say.
pub(super) fn general_complaint(text: &str) -> String {
    match text.chars().next().unwrap_or_default() {
        '/' => "this comment is never closed".to_owned(),
        '"' => "this string is never closed".to_owned(),
        other => stray_complaint(other),
    }
}

/// What is wrong with a character that starts no token.
pub(super) fn stray_complaint(character: char) -> String {
    match character {
        '“' | '”' | '„' => "this is a curly quote; write a straight one, `\"`".to_owned(),
        '‘' | '’' => "this is a curly quote; write a straight one, `'`".to_owned(),
        '\u{a0}' | '\u{202f}' => "this is a no-break space; write an ordinary one".to_owned(),
        '−' | '–' | '—' => "this is a dash; write a minus sign, `-`".to_owned(),
        _ if character.is_ascii_graphic() => format!("`{character}` has no meaning here"),
        _ => format!("the character U+{:04X} has no meaning here", character as u32),
    }
}

/// Reads the rest of a comment after its `//`.
pub(super) fn line_comment<'a>(lexer: &mut Lexer<'a, impl Logos<'a, Source = str>>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}

/// Reads the rest of a comment after its `/*`, and says whether it is closed.
pub(super) fn block_comment<'a>(
    lexer: &mut Lexer<'a, impl Logos<'a, Source = str>>,
    nests: bool,
) -> bool {
    let (rest, mut depth, mut length) = (lexer.remainder(), 1, 0);
    while depth > 0 && length < rest.len() {
        (depth, length) = match rest.as_bytes()[length..] {
            [b'*', b'/', ..] => (depth - 1, length + 2),
            [b'/', b'*', ..] if nests => (depth + 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    lexer.bump(length);
    depth == 0
}

/// How much of `rest`, which follows an opening `"`, the string takes, and whether it is closed.
pub(super) fn string_length(rest: &str, has_escapes: bool, spans_lines: bool) -> (usize, bool) {
    let mut is_escaped = false;
    for (offset, byte) in rest.bytes().enumerate() {
        match byte {
            b'"' if !is_escaped => return (offset + 1, true),
            b'\n' if !spans_lines => return (offset, false),
            _ => is_escaped = has_escapes && byte == b'\\' && !is_escaped,
        }
    }
    (rest.len(), false)
}

/// How many columns `text` takes at the start of a line.
pub(super) fn width(text: &str) -> usize {
    const TAB_STOP: usize = 4;
    text.chars().fold(0, |column, character| match character {
        '\t' => (column + 1).next_multiple_of(TAB_STOP),
        _ => column + 1,
    })
}
