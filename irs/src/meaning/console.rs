//! Input and output for interpreters, with the prompts and encodings of the Simple Stack Machine.

use crate::dynamic::system::{Terminal, next_byte};
use std::io::{self, Write};

/// Input that is all there from the start, and output that is kept.
pub struct Console<'a> {
    input: &'a [u8],
    pub output: Vec<u8>,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a [u8]) -> Console<'a> {
        Console { input, output: Vec::new() }
    }

    pub fn print(&mut self, text: &str) {
        self.output.extend_from_slice(text.as_bytes());
    }

    pub fn print_char(&mut self, code: i32) {
        const BYTE_ORDER_MARK: i32 = 0xFEFF;
        let character = match code {
            BYTE_ORDER_MARK => return,
            0xD800..=0xDFFF => '?',
            _ => char::from_u32(code.cast_unsigned()).unwrap_or(char::REPLACEMENT_CHARACTER),
        };
        self.print(character.encode_utf8(&mut [0; 4]));
    }

    pub fn read_int(&mut self) -> Option<i32> {
        self.ask("Please enter an integer: ")?.parse().ok()
    }

    pub fn read_char(&mut self) -> Option<i32> {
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
