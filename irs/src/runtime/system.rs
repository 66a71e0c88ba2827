//! The files and the command line of a running program, for every interpreter and machine.

use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::fs;
use std::io::{self, BufRead, BufReader, BufWriter, Cursor, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// What reading a byte gives at the end of a stream.
const END: i32 = -1;

/// What reading a byte gives if it fails.
const FAILED: i32 = -2;

/// The handles below this are those of the standard streams.
const FIRST_FILE: i32 = 3;

/// The standard streams, which each machine keeps in its own way.
pub trait Terminal {
    /// The next byte of the input, if there is one.
    fn read_byte(&mut self) -> io::Result<Option<u8>>;
    /// Adds to the output.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// Adds to the error stream.
    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// Passes on the output so far.
    fn flush(&mut self) -> io::Result<()>;
}

/// What a program can reach of the operating system. Dropping it flushes the open files.
#[derive(Default)]
pub struct System {
    arguments: Vec<Vec<u8>>,
    files: Vec<Option<File>>,
    /// If this is present, it takes all that is written to files, and the disk stays as it is.
    overlay: Option<FxHashMap<PathBuf, Draft>>,
}

enum File {
    Reading(Box<dyn BufRead>),
    Writing(Box<dyn Write>),
}

/// The content of a file of the overlay.
#[derive(Clone, Default)]
struct Draft(Rc<RefCell<Vec<u8>>>);

impl System {
    /// The real thing, with this command line.
    pub fn new(arguments: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> System {
        System { arguments: arguments.into_iter().map(Into::into).collect(), ..System::default() }
    }

    /// One in which files can be read, but are written only in memory, so a run leaves no trace.
    pub fn rehearsal(arguments: &[String]) -> System {
        System { overlay: Some(FxHashMap::default()), ..System::new(arguments.iter().cloned()) }
    }

    /// A word of the command line.
    pub fn argument(&self, index: i32) -> Option<&[u8]> {
        self.arguments.get(usize::try_from(index).ok()?).map(Vec::as_slice)
    }

    /// The value of an environment variable.
    pub fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        Some(std::env::var_os(str::from_utf8(name).ok()?)?.into_encoded_bytes())
    }

    /// A handle, or -1. Mode 0 reads, 1 writes from empty and 2 appends.
    pub fn open(&mut self, path: &[u8], mode: i32) -> i32 {
        let Some(file) = str::from_utf8(path).ok().and_then(|path| match mode {
            0 => self.reader(path.as_ref()).ok().map(File::Reading),
            _ => self.writer(path.as_ref(), mode == 2).ok().map(File::Writing),
        }) else {
            return -1;
        };
        let index = self.files.iter().position(Option::is_none).unwrap_or(self.files.len());
        self.files.resize_with(self.files.len().max(index + 1), || None);
        self.files[index] = Some(file);
        FIRST_FILE + index as i32
    }

    /// Tells whether all that was written has been saved. The handle may then be given out again.
    pub fn close(&mut self, handle: i32, terminal: &mut dyn Terminal) -> bool {
        let saved = self.flush(handle, terminal);
        self.slot(handle).map(Option::take);
        saved
    }

    /// Tells whether it succeeded.
    pub fn flush(&mut self, handle: i32, terminal: &mut dyn Terminal) -> bool {
        match (handle, self.slot(handle)) {
            (0..FIRST_FILE, _) => terminal.flush().is_ok(),
            (_, Some(Some(File::Writing(writer)))) => writer.flush().is_ok(),
            (_, slot) => matches!(slot, Some(Some(_))),
        }
    }

    /// Tells whether it succeeded.
    pub fn write(&mut self, handle: i32, bytes: &[u8], terminal: &mut dyn Terminal) -> bool {
        match (handle, self.slot(handle)) {
            (1, _) => terminal.write(bytes).is_ok(),
            (2, _) => terminal.write_error(bytes).is_ok(),
            (_, Some(Some(File::Writing(writer)))) => writer.write_all(bytes).is_ok(),
            _ => false,
        }
    }

    /// A byte, or -1 at the end, or -2 on failure.
    pub fn read_byte(&mut self, handle: i32, terminal: &mut dyn Terminal) -> i32 {
        let byte = match (handle, self.slot(handle)) {
            (0, _) => terminal.read_byte(),
            (_, Some(Some(File::Reading(reader)))) => next_byte(reader),
            _ => return FAILED,
        };
        byte.map_or(FAILED, |byte| byte.map_or(END, i32::from))
    }

    fn slot(&mut self, handle: i32) -> Option<&mut Option<File>> {
        self.files.get_mut(usize::try_from(handle.checked_sub(FIRST_FILE)?).ok()?)
    }

    fn reader(&self, path: &Path) -> io::Result<Box<dyn BufRead>> {
        match self.overlay.as_ref().and_then(|overlay| overlay.get(&location(path).ok()?)) {
            Some(draft) => Ok(Box::new(Cursor::new(draft.0.borrow().clone()))),
            None => Ok(Box::new(BufReader::new(fs::File::open(path)?))),
        }
    }

    fn writer(&mut self, path: &Path, appends: bool) -> io::Result<Box<dyn Write>> {
        let Some(overlay) = &mut self.overlay else {
            let mut options = fs::File::options();
            options.create(true).write(true).append(appends).truncate(!appends);
            return Ok(Box::new(BufWriter::new(options.open(path)?)));
        };
        let draft = overlay.entry(location(path)?).or_insert_with(|| {
            let content = (appends && path.is_file()).then(|| fs::read(path).ok()).flatten();
            Draft(Rc::new(content.unwrap_or_default().into()))
        });
        if !appends {
            draft.0.take();
        }
        Ok(Box::new(draft.clone()))
    }
}

/// Takes one byte from `reader`, unless that is at its end.
pub fn next_byte(reader: &mut dyn BufRead) -> io::Result<Option<u8>> {
    let byte = reader.fill_buf()?.first().copied();
    reader.consume(usize::from(byte.is_some()));
    Ok(byte)
}

/// The full path of a file that could be created.
fn location(path: &Path) -> io::Result<PathBuf> {
    // A browser has no disk and no folders, so any name will do.
    if cfg!(target_os = "unknown") {
        return Ok(path.to_owned());
    }
    let path = std::path::absolute(path)?;
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) if !path.is_dir() => Ok(folder.canonicalize()?.join(name)),
        _ => Err(io::ErrorKind::IsADirectory.into()),
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard streams in memory.
#[derive(Default)]
pub(crate) struct Transcript {
    /// All of the input, and how far it has been read.
    pub input: Cursor<Vec<u8>>,
    /// The output so far. What goes to the error stream is not kept.
    pub output: Vec<u8>,
}

impl Terminal for Transcript {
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
