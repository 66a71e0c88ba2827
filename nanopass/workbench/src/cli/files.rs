//! Replacing a file as `cc` does, but never by half of the new one.
//!
//! Links are followed and kept, and so are the owner and the permissions.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::iter::successors;
use std::path::{Path, PathBuf};

/// More symbolic links in a row than any system follows.
const MOST_LINKS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Data,
    Executable,
}

/// Renames a finished file into place where nobody could tell, and otherwise writes over the old.
pub(super) fn replace(kind: Kind, path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = links_from(path).last().unwrap_or_else(|| path.to_owned());
    let old = match fs::metadata(path) {
        Ok(old) if old.is_file() => old,
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return rename_into_place(kind, beside(&target)?, &target, bytes);
        }
        // A device or a pipe, or else this fails with the right error.
        _ => return fs::write(path, bytes),
    };
    let file = match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => None,
        opened => Some(opened?),
    };
    let can_stand_in = |new: &Temporary| {
        new.as_file().metadata().is_ok_and(|new| system::can_stand_in(&new, &old))
    };
    let new = match (file, beside(&target)) {
        (None, new) => new?,
        (Some(_), Ok(new)) if can_stand_in(&new) => new,
        (Some(file), _) => {
            return overwrite(kind, &file, &fs::read(path).unwrap_or_default(), bytes);
        }
    };
    new.as_file().set_permissions(old.permissions())?;
    rename_into_place(kind, new, &target, bytes)
}

pub(super) fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    File::options().append(true).open(path)?.write_all(bytes)
}

/// The open file of this process that `path` stands for, as `/dev/stdout` does for 1.
pub(super) fn descriptor_of(path: &Path) -> Option<u32> {
    let descriptors = fs::canonicalize("/dev/fd").ok()?;
    let is_descriptor =
        |it: &PathBuf| fs::canonicalize(folder_of(it)).is_ok_and(|it| it == descriptors);
    links_from(path).find(is_descriptor)?.file_name()?.to_str()?.parse().ok()
}

/// Opens neither, since opening a named pipe waits for its other end.
pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    system::identity(one).is_some_and(|it| system::identity(other) == Some(it))
}

/// `path`, and all that it leads to by symbolic links. The last need not exist.
fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    successors(Some(path.to_owned()), follow).take(MOST_LINKS)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|&parent| parent != "").unwrap_or(Path::new("."))
}

type Temporary = tempfile::NamedTempFile;

/// `create_new` gives the usual permissions, where a temporary file's would be private.
fn beside(target: &Path) -> io::Result<Temporary> {
    tempfile::Builder::new().make_in(folder_of(target), |path| File::create_new(path))
}

fn rename_into_place(kind: Kind, new: Temporary, target: &Path, bytes: &[u8]) -> io::Result<()> {
    new.as_file().write_all(bytes)?;
    if kind == Kind::Executable {
        system::allow_running(new.as_file())?;
    }
    new.persist(target).map(drop).map_err(|failure| failure.error)
}

/// The part that needs more room goes first, since that is what a full disk refuses. After any
/// failure, `old` is put back.
fn overwrite(kind: Kind, mut file: &File, old: &[u8], new: &[u8]) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    let mut write_at = |position: usize, bytes: &[u8]| {
        file.seek(SeekFrom::Start(position as u64)).and_then(|_| file.write_all(bytes))
    };
    let (head, tail) = new.split_at(new.len().min(old_length as usize));
    let written = write_at(head.len(), tail).and_then(|()| write_at(0, head));
    if written.is_err() {
        _ = write_at(0, old);
        _ = file.set_len(old_length);
        return written;
    }
    if kind == Kind::Executable {
        // Only its owner may, and the contents are right either way.
        _ = system::allow_running(file);
    }
    file.set_len(new.len() as u64)
}

#[cfg(unix)]
mod system {
    use super::*;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    pub(super) fn identity(path: &Path) -> Option<(u64, u64)> {
        fs::metadata(path).ok().map(|it| (it.dev(), it.ino()))
    }

    pub(super) fn can_stand_in(new: &Metadata, old: &Metadata) -> bool {
        (new.uid(), new.gid(), new.dev(), 1) == (old.uid(), old.gid(), old.dev(), old.nlink())
    }

    /// Whoever may read it may run it.
    pub(super) fn allow_running(file: &File) -> io::Result<()> {
        let mode = file.metadata()?.mode();
        file.set_permissions(fs::Permissions::from_mode(mode | (mode & 0o444) >> 2))
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub(super) fn identity(path: &Path) -> Option<PathBuf> {
        fs::canonicalize(path).ok()
    }

    /// Nothing here tells the owner or the links of a file.
    pub(super) fn can_stand_in(_: &Metadata, _: &Metadata) -> bool {
        false
    }

    pub(super) fn allow_running(_: &File) -> io::Result<()> {
        Ok(())
    }
}
