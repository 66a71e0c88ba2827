//! The files of one compilation, which spans point into.

mod decode;

use nanopass::{FileId, Span};
use std::cell::OnceCell;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

/// The files that have been read.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Source>,
}

/// One file.
#[derive(Clone, Debug)]
pub struct Source {
    path: PathBuf,
    text: String,
    is_library: bool,
    line_starts: OnceCell<Vec<usize>>,
}

/// A place as people give it. It prints as `FILE:LINE:COLUMN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The file.
    pub path: &'a Path,
    /// The line, from one.
    pub line: usize,
    /// The character on that line, from one.
    pub column: usize,
}

impl Sources {
    /// Reads a user's file, in any encoding that editors save. The path `-` is standard input.
    pub fn load(&mut self, path: &Path) -> io::Result<FileId> {
        let mut bytes = Vec::new();
        let name = if path == "-" {
            io::stdin().read_to_end(&mut bytes)?;
            Path::new("<stdin>")
        } else {
            fs::File::open(path)?.read_to_end(&mut bytes)?;
            path
        };
        Ok(self.add(name, decode::decode(&bytes)))
    }

    /// The files, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter()
    }

    /// Adds a user's text under the name `path`.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> FileId {
        self.push(path.into(), text.into(), false)
    }

    /// Adds a file that comes with the compiler. The explorer does not show it.
    pub fn add_library(&mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> FileId {
        self.push(path.into(), text.into(), true)
    }

    /// The file with this number, unless the number was made elsewhere.
    pub fn get(&self, file: FileId) -> Option<&Source> {
        self.files.get(file.original().0 as usize)
    }

    /// Where `span` starts.
    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let source = self.get(span.file)?;
        let line = source.line_of(span)?;
        let before = source.text.get(source.line_starts()[line - 1]..span.bytes().start)?;
        let column = before.chars().count() + 1;
        Some(Location { path: &source.path, line, column })
    }

    fn push(&mut self, path: PathBuf, text: String, is_library: bool) -> FileId {
        self.files.push(Source { path, text, is_library, line_starts: OnceCell::new() });
        FileId(self.files.len() as u32 - 1)
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.files[file.original().0 as usize]
    }
}

impl Source {
    /// The name that messages give it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it comes with the compiler, rather than from the user.
    pub fn is_library(&self) -> bool {
        self.is_library
    }

    /// The line, counted from one, on which `span` starts.
    pub fn line_of(&self, span: Span) -> Option<usize> {
        let offset = Some(span.bytes().start).filter(|&offset| offset <= self.text.len())?;
        Some(self.line_starts().partition_point(|&start| start <= offset))
    }

    /// The bytes of a line, counted from one, without the blanks round it.
    pub fn line(&self, number: usize) -> Option<std::ops::Range<usize>> {
        let start = *self.line_starts().get(number.checked_sub(1)?)?;
        let end = self.line_starts().get(number).copied().unwrap_or(self.text.len());
        let line = self.text[start..end].trim_end();
        Some(start + line.len() - line.trim_start().len()..start + line.len())
    }

    fn line_starts(&self) -> &[usize] {
        let after_newlines = || self.text.match_indices('\n').map(|(offset, _)| offset + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(after_newlines()).collect())
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}
