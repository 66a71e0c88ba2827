//! The files of one compilation, which spans point into.

use nanopass::{FileId, Span};
use rustc_hash::FxHashMap;
use std::io;
use std::path::{Path, PathBuf};

pub use nanopass_workbench::{Location, Source};

/// The files that have been read, and where to find more.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: nanopass_workbench::Sources,
    /// Where to look for included files, after the folder of the file that includes them.
    pub include_folders: Vec<PathBuf>,
    /// The texts that an editor holds, by [`identity`]. They are read in place of what is on disk.
    pub(crate) unsaved: FxHashMap<PathBuf, String>,
    /// The quoted name of each `#include` that has been followed, and the file that it means.
    pub(crate) includes: Vec<(Span, FileId)>,
}

impl Sources {
    /// Reads a user's file, in any encoding that editors save. The path `-` is standard input.
    pub fn load(&mut self, path: &Path) -> io::Result<FileId> {
        match self.unsaved.get(&identity(path)) {
            Some(text) => Ok(self.files.add(path, text)),
            None => self.files.load(path),
        }
    }

    /// The files, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter()
    }

    /// Adds a user's text under the name `path`.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> FileId {
        self.files.add(path, text)
    }

    /// Adds the file `stdlib/NAME` that is built into splc, if there is one. It may use intrinsics.
    pub fn add_library(&mut self, name: &str) -> Option<FileId> {
        Some(self.files.add_library(Path::new("stdlib").join(name), super::stdlib::file(name)?))
    }

    /// The file with this number, unless the number was made elsewhere.
    pub fn get(&self, file: FileId) -> Option<&Source> {
        self.files.get(file)
    }

    /// Where `span` starts.
    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        self.files.locate(span)
    }

    pub(crate) fn files(&self) -> &nanopass_workbench::Sources {
        &self.files
    }

    /// Lends the workbench's `files` to `work`, which may add to them.
    pub(crate) fn lend<T>(
        files: &mut nanopass_workbench::Sources,
        include_folders: &[PathBuf],
        work: impl FnOnce(&mut Sources) -> T,
    ) -> T {
        let mut sources = Sources {
            files: std::mem::take(files),
            include_folders: include_folders.to_vec(),
            ..Sources::default()
        };
        let result = work(&mut sources);
        *files = sources.files;
        result
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.files[file]
    }
}

/// The same for every path to one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
