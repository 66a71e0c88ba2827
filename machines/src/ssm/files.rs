//! The files that a program has opened.

use std::fs;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};

use super::FaultKind;
use super::console::Text;

/// Open files by handle. A handle is never used twice.
#[derive(Default)]
pub(super) struct Files(Vec<Option<File>>);

pub(super) enum File {
    Reading(BufReader<fs::File>),
    Writing(BufWriter<fs::File>, Text),
}

impl Files {
    /// Takes charge of `file` and returns its handle.
    pub(super) fn insert(&mut self, file: File) -> i32 {
        self.0.push(Some(file));
        self.0.len() as i32 - 1
    }

    pub(super) fn get(&mut self, handle: i32) -> Option<&mut File> {
        self.0.get_mut(usize::try_from(handle).ok()?)?.as_mut()
    }

    pub(super) fn remove(&mut self, handle: i32) -> Option<File> {
        self.0.get_mut(usize::try_from(handle).ok()?)?.take()
    }

    /// Closes every file, and reports the first that could not be saved.
    pub(super) fn close_all(&mut self) -> Result<(), FaultKind> {
        let results: Vec<_> = self.0.drain(..).flatten().map(File::close).collect();
        results.into_iter().collect()
    }
}

impl File {
    pub(super) fn open(name: &str) -> Option<File> {
        let file = fs::File::open(name).ok()?;
        (!file.metadata().ok()?.is_dir()).then(|| File::Reading(BufReader::new(file)))
    }

    pub(super) fn create(name: &str) -> Option<File> {
        Some(File::Writing(BufWriter::new(fs::File::create(name).ok()?), Text::default()))
    }

    /// The next code point, or -1 at the end.
    pub(super) fn read(&mut self) -> Result<i32, FaultKind> {
        let File::Reading(reader) = self else {
            return Err(FaultKind::Io("cannot read a file that is open for writing".into()));
        };
        let character = read_character(reader).map_err(|error| failure("read", &error))?;
        Ok(character.map_or(-1, |character| character as i32))
    }

    pub(super) fn write(&mut self, code_point: i32) -> Result<(), FaultKind> {
        let File::Writing(writer, text) = self else {
            return Err(FaultKind::Io("cannot write a file that is open for reading".into()));
        };
        text.push_code_point(code_point);
        text.drain_into(writer).map_err(|error| failure("write", &error))
    }

    pub(super) fn close(self) -> Result<(), FaultKind> {
        let File::Writing(mut writer, mut text) = self else { return Ok(()) };
        text.settle();
        let saved = text.drain_into(&mut writer).and_then(|()| writer.flush());
        saved.map_err(|error| failure("write", &error))
    }
}

fn failure(verb: &str, error: &io::Error) -> FaultKind {
    FaultKind::Io(format!("cannot {verb} a file: {error}"))
}

/// Decodes one character of UTF-8; a malformed one is U+FFFD and takes no good byte with it.
fn read_character(reader: &mut BufReader<fs::File>) -> io::Result<Option<char>> {
    let Some(first) = reader.by_ref().bytes().next().transpose()? else { return Ok(None) };
    let mut bytes = vec![first];
    while bytes.len() < first.leading_ones().min(4) as usize
        && let Some(&next @ 0x80..0xC0) = reader.fill_buf()?.first()
    {
        bytes.push(next);
        reader.consume(1);
    }
    Ok(String::from_utf8_lossy(&bytes).chars().next())
}
