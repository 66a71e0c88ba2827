//! Input and output for interpreters, with the prompts and encodings of the Simple Stack Machine.

use super::system::{Terminal, next_byte};
use std::io::{self, Write};

/// Input that is all there from the start, and output that is kept.
pub(super) struct Console<'a> {
    input: &'a [u8],
    pub output: Vec<u8>,
    /// The last high surrogate, and where the `?` is that stands for it unless a low one follows.
    high_surrogate: Option<(i32, usize)>,
}

impl<'a> Console<'a> {
    pub(super) fn new(input: &'a [u8]) -> Console<'a> {
        Console { input, output: Vec::new(), high_surrogate: None }
    }

    pub(super) fn print(&mut self, text: &str) {
        self.output.extend_from_slice(text.as_bytes());
    }

    pub(super) fn print_char(&mut self, code: i32) {
        const BYTE_ORDER_MARK: i32 = 0xFEFF;
        let code = match code {
            BYTE_ORDER_MARK => return,
            0xD800..0xDC00 => {
                self.high_surrogate = Some((code, self.output.len()));
                i32::from(b'?')
            }
            0xDC00..0xE000 => match self.high_surrogate.take() {
                Some((high, position)) if position + 1 == self.output.len() => {
                    self.output.pop();
                    0x1_0000 + ((high - 0xD800) << 10) + (code - 0xDC00)
                }
                _ => i32::from(b'?'),
            },
            _ => code,
        };
        let character = char::from_u32(code.cast_unsigned()).unwrap_or(char::REPLACEMENT_CHARACTER);
        self.print(character.encode_utf8(&mut [0; 4]));
    }

    pub(super) fn read_int(&mut self) -> Option<i32> {
        self.ask("Please enter an integer: ")?.parse().ok()
    }

    pub(super) fn read_char(&mut self) -> Option<i32> {
        self.ask("Please enter a character: ")?.encode_utf16().next().map(i32::from)
    }

    fn ask(&mut self, prompt: &str) -> Option<String> {
        self.print(prompt);
        let line = self.input.split_inclusive(|&byte| byte == b'\n').next()?;
        self.input = &self.input[line.len()..];
        Some(String::from_utf8_lossy(line).trim_end_matches(['\n', '\r']).to_owned())
    }
}

impl Terminal for Console<'_> {
    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        next_byte(&mut self.input)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)
    }

    fn write_error(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
