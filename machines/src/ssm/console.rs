//! A running program's input and output.

use std::collections::VecDeque;
use std::io::{self, BufRead, Write};

use splc_irs::SsmVersion;
use splc_irs::runtime::system::{Terminal, next_byte};

/// Output is passed on whenever this many bytes have gathered.
const BUFFER_SIZE: usize = 1 << 13;
/// A fault's message is cut off after about this many bytes.
const LONGEST_MESSAGE: usize = 1 << 16;

/// Where a program reads and writes.
pub struct Streams<'io> {
    /// What the input traps read, a line at a time.
    pub input: &'io mut dyn BufRead,
    /// What the program prints. The machine buffers it, and flushes before reading and at the end.
    pub output: &'io mut dyn Write,
    /// Where the Java dialect reports bad addresses and registers.
    pub errors: &'io mut dyn Write,
}

/// The far end of a console.
pub(super) enum Connection<'io> {
    Streams(Streams<'io>),
    /// Input that has been given in advance, and output that waits to be fetched.
    Queues {
        input: VecDeque<u8>,
        output: Vec<u8>,
    },
}

impl Connection<'_> {
    fn input(&mut self) -> &mut dyn BufRead {
        match self {
            Connection::Streams(streams) => streams.input,
            Connection::Queues { input, .. } => input,
        }
    }

    fn output(&mut self) -> &mut dyn Write {
        match self {
            Connection::Streams(streams) => streams.output,
            Connection::Queues { output, .. } => output,
        }
    }

    fn errors(&mut self) -> &mut dyn Write {
        match self {
            Connection::Streams(streams) => streams.errors,
            Connection::Queues { output, .. } => output,
        }
    }
}

pub(super) struct Console<'io> {
    pub(super) connection: Connection<'io>,
    buffer: Text,
    /// The fault's message, once printing has been diverted to it.
    message: Option<Text>,
    /// Why the output failed during a host call, which goes on regardless.
    failure: Option<io::ErrorKind>,
    /// The last byte that was passed on, to either stream.
    last_byte: Option<u8>,
}

impl<'io> Console<'io> {
    pub(super) fn new(connection: Connection<'io>) -> Self {
        Console {
            connection,
            buffer: Text::default(),
            message: None,
            failure: None,
            last_byte: None,
        }
    }

    /// Lets `write` add to the output, or to the fault's message if there is one.
    pub(super) fn print(&mut self, write: impl FnOnce(&mut Text)) -> io::Result<()> {
        match &mut self.message {
            Some(message) if message.bytes.len() >= LONGEST_MESSAGE => {}
            Some(message) => write(message),
            None => write(&mut self.buffer),
        }
        if self.buffer.bytes.len() >= BUFFER_SIZE { self.flush() } else { Ok(()) }
    }

    /// The next line of input without its ending, or `None` if there is no more.
    pub(super) fn read_line(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        if self.connection.input().read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = line.strip_suffix(b"\n").unwrap_or(&line);
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        Ok(Some(String::from_utf8_lossy(line).into_owned()))
    }

    /// Diverts all later printing to a fault's message.
    pub(super) fn begin_message(&mut self) {
        self.message.get_or_insert_default();
    }

    pub(super) fn take_message(&mut self) -> String {
        let message = self.message.take().unwrap_or_default();
        String::from_utf8_lossy(&message.bytes).trim().to_owned()
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        if self.buffer.bytes.is_empty() {
            return Ok(());
        }
        self.last_byte = self.buffer.bytes.last().copied();
        self.buffer.drain_into(self.connection.output())?;
        self.connection.output().flush()
    }

    pub(super) fn has_buffered_output(&self) -> bool {
        !self.buffer.bytes.is_empty()
    }

    pub(super) fn is_mid_line(&self) -> bool {
        self.last_byte.is_some_and(|byte| byte != b'\n')
    }

    /// Fails if the output has, since a program that nobody listens to has no reason to go on.
    pub(super) fn check(&self) -> io::Result<()> {
        self.failure.map_or(Ok(()), |reason| Err(reason.into()))
    }

    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.buffer.settle();
        self.flush()
    }
}

impl Terminal for Console<'_> {
    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        Terminal::flush(self)?;
        next_byte(self.connection.input())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.print(|text| text.bytes.extend(bytes)).inspect_err(|it| self.failure = Some(it.kind()))
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        Terminal::flush(self)?;
        self.last_byte = bytes.last().copied().or(self.last_byte);
        self.connection.errors().write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Console::flush(self).inspect_err(|error| self.failure = Some(error.kind()))
    }
}

/// A remark of the Java machine's own, as that version prints it.
pub(super) fn notice(text: &str, version: SsmVersion) -> String {
    if version == SsmVersion::Utrecht { format!("{text}\n") } else { format!("\n{text}\n") }
}

/// UTF-8 text, built from words in the way that the Java machine prints them.
#[derive(Default)]
pub(super) struct Text {
    bytes: Vec<u8>,
    /// A high surrogate that waits to see whether a low one follows.
    high_surrogate: Option<i32>,
}

impl Text {
    pub(super) fn push_str(&mut self, text: &str) {
        self.settle();
        self.bytes.extend_from_slice(text.as_bytes());
    }

    pub(super) fn push_number(&mut self, number: i32) {
        self.push_str(itoa::Buffer::new().format(number));
    }

    pub(super) fn push_code_point(&mut self, word: i32) {
        const BYTE_ORDER_MARK: i32 = 0xFEFF;
        let code_point = match word {
            BYTE_ORDER_MARK => return,
            0xD800..0xDC00 => {
                self.settle();
                self.high_surrogate = Some(word);
                return;
            }
            0xDC00..0xE000 => match self.high_surrogate.take() {
                Some(high) => 0x1_0000 + ((high - 0xD800) << 10) + (word - 0xDC00),
                None => i32::from(b'?'),
            },
            _ => word,
        };
        let character = char::from_u32(code_point.cast_unsigned());
        self.push_str(character.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4]));
    }

    /// Gives up waiting for a low surrogate.
    pub(super) fn settle(&mut self) {
        if self.high_surrogate.take().is_some() {
            self.bytes.push(b'?');
        }
    }

    /// Moves the finished text to `writer`.
    pub(super) fn drain_into(&mut self, writer: &mut dyn Write) -> io::Result<()> {
        let written = writer.write_all(&self.bytes);
        self.bytes.clear();
        written
    }
}
