//! The values of numbers and escapes.

/// What a number, a character or a string denotes.
pub(super) enum Literal {
    /// Within 31 bits.
    Integer(i32),
    Double(f64),
    String(Vec<u8>),
}

/// The number that `text` starts with, and its length in bytes.
pub(super) fn number(text: &str) -> (Literal, usize) {
    let digits_from = |start: usize| {
        let rest =
            text[start..].trim_start_matches(|next: char| next.is_ascii_digit() || next == '_');
        text.len() - rest.len()
    };
    let whole = digits_from(0);
    let mut end = if text[whole..].starts_with('.') { digits_from(whole + 1) } else { whole };
    if text[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if text[exponent..].trim_start_matches('_').starts_with(|next: char| next.is_ascii_digit())
        {
            end = digits_from(exponent);
        }
    }
    let plain = text[..end].replace('_', "");
    if end > whole {
        return (Literal::Double(plain.parse().expect("this is the syntax of a double")), end);
    }
    let append =
        |value: i32, digit: u8| value.wrapping_mul(10).wrapping_add(i32::from(digit - b'0'));
    (Literal::Integer(plain.bytes().fold(0, append) << 1 >> 1), end)
}

/// The byte that `text` stands for after a backslash, if any, and how much of `text` that takes.
pub(super) fn escape(text: &str) -> (Option<u8>, usize) {
    let Some(first) = text.chars().next() else { return (None, 0) };
    let byte = match first {
        '"' | '\'' | '\\' | '?' => first as u8,
        '0' => 0,
        'a' => 7,
        'b' => 8,
        't' => 9,
        'n' => 10,
        'v' => 11,
        'f' => 12,
        'r' => 13,
        'e' => 27,
        'x' => {
            let digits = text[1..].bytes().take(2).take_while(u8::is_ascii_hexdigit).count();
            let byte = u8::from_str_radix(&text[1..=digits], 16).ok().filter(|_| digits == 2);
            return (byte, 1 + digits);
        }
        _ => return (None, first.len_utf8()),
    };
    (Some(byte), 1)
}
