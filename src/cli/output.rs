//! Writing a result, whole or not at all.

use super::Session;
use super::failure::Failure;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

impl Session<'_> {
    /// Writes `bytes` to `path`, which is `-` for standard output and may not be one of the sources.
    pub(super) fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        if path == "-" {
            return super::to_stdout(bytes);
        }
        if self
            .sources
            .iter()
            .any(|source| same_file::is_same_file(source.path(), path).unwrap_or(false))
        {
            let message = format!(
                "writing {} would overwrite the source; name another file with -o",
                path.display()
            );
            return Err(Failure::usage(message));
        }
        replace(path, bytes).map_err(|error| Failure::io("write", path, &error))
    }
}

/// Fills a new file and then renames it, so that a failure leaves the old one as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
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
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.persist(target).map(drop).map_err(|failure| failure.error)
}
