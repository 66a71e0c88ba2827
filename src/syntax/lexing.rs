//! What the lexers have in common.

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

/// How much of `rest`, which follows a `/*`, the comment takes, and whether it is closed.
pub(super) fn block_comment_length(rest: &str, nests: bool) -> (usize, bool) {
    let (mut depth, mut length) = (1, 0);
    while depth > 0 && length < rest.len() {
        (depth, length) = match rest.as_bytes()[length..] {
            [b'*', b'/', ..] => (depth - 1, length + 2),
            [b'/', b'*', ..] if nests => (depth + 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    (length, depth == 0)
}

/// Where the `"` is in `rest`, which follows an opening one, that closes the string.
pub(super) fn closing_quote(rest: &str, has_escapes: bool) -> Option<usize> {
    let mut is_escaped = false;
    rest.find(|character| {
        let closes = character == '"' && !is_escaped;
        is_escaped = has_escapes && character == '\\' && !is_escaped;
        closes
    })
}
