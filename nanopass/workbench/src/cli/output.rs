//! Writing a result, whole or not at all.

use super::Session;
use super::failure::Failure;
use super::files::{self, Kind, is_same_file};
use std::io::{self, Write};
use std::path::Path;

impl Session<'_> {
    /// Writes `bytes` to `path`, which is `-` for standard output and may not be one of the sources.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.write_as(Kind::Data, path, bytes)
    }

    /// The same, for a file that is to be run.
    pub fn write_executable(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.write_as(Kind::Executable, path, bytes)
    }

    fn write_as(&self, kind: Kind, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        if path == "-" {
            return to_stdout(bytes);
        }
        if self.sources.iter().any(|it| !it.is_library() && is_same_file(it.path(), path)) {
            return Err(Failure::overwriting(path));
        }
        // Whoever opened a descriptor has chosen whether to empty its file.
        let written = match files::descriptor_of(path) {
            Some(1) => return to_stdout(bytes),
            Some(2) => io::stderr().write_all(bytes),
            Some(_) => files::append(path, bytes),
            None => files::replace(kind, path, bytes),
        };
        written.map_err(|error| Failure::io("write", path, &error))
    }
}

/// Writes to standard output.
pub fn to_stdout(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(Failure::output)
}

/// Unlike `eprint!`, this does not panic if the stream is closed. There is nowhere to say so.
pub fn to_stderr(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// Replaces a source file by a new version of itself.
pub fn rewrite(path: &Path, text: &str) -> Result<(), Failure> {
    let written = files::replace(Kind::Data, path, text.as_bytes());
    written.map_err(|error| Failure::io("write", path, &error))
}
