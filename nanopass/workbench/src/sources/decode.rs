//! From the bytes that an editor saved to the text that its user saw.

/// Decodes UTF-8 or UTF-16, drops a byte-order mark, and makes every line end in `\n`.
/// A byte that is not UTF-8 is read as Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> String {
    // Source text starts with an ASCII character, so a zero byte there betrays UTF-16 with no mark.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_utf8(bytes),
    };
    text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n")
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

fn decode_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(windows_1252));
    }
    text
}

/// Latin-1, with what Windows puts in the place of its control codes.
fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "// café\nx\n";
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let saved: [Vec<u8>; 7] = [
            "\u{FEFF}// café\r\nx\r\n".into(),
            "// café\rx\r".into(),
            b"// caf\xE9\nx\n".into(),
            utf16("\u{FEFF}// café\r\nx\r\n", u16::to_le_bytes),
            utf16("\u{FEFF}// café\nx\n", u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes), text, "{bytes:?}");
        }
        assert_eq!(decode(b"\x93\x80\x9f\x94\xa0"), "“€Ÿ”\u{a0}");
    }

    #[test]
    fn a_file_may_end_anywhere() {
        for mark in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"\xe9"] {
            let bytes = [mark, b"\r\0\0\r\xd8\xd8\r\n\xf0\x9f"].concat();
            assert!((0..=bytes.len()).all(|end| !decode(&bytes[..end]).contains('\r')));
        }
    }
}
