//! Writing a result, whole or not at all.

use super::Session;
use super::failure::Failure;
use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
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
        replace(kind, path, bytes).map_err(|error| Failure::io("write", path, &error))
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
    replace(Kind::Data, path, text.as_bytes()).map_err(|error| Failure::io("write", path, &error))
}

#[derive(PartialEq)]
enum Kind {
    Data,
    Executable,
}

/// Fills a new file and then renames it, so that a failure leaves the old one as it was.
fn replace(kind: Kind, path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // Renaming would put a plain file in the place of a device or a pipe.
        return fs::write(path, bytes);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().unwrap_or(Path::new("."));
    // `create_new` gives the usual permissions, where a temporary file's would be private.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    let mut permissions = existing.map_or_else(|| file.as_file().metadata(), Ok)?.permissions();
    if kind == Kind::Executable {
        // Whoever may read it may run it.
        permissions.set_mode(permissions.mode() | (permissions.mode() & 0o444) >> 2);
    }
    file.as_file().set_permissions(permissions)?;
    file.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Opens neither, since opening a named pipe waits for its other end.
pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| fs::metadata(path).ok().map(|it| (it.dev(), it.ino()));
    identity(one).is_some_and(|it| identity(other) == Some(it))
}
