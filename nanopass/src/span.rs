use std::ops::Range;

/// Identifies a source file. Whoever reads the files hands out the numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The span of something that was made up rather than read.
    pub const NONE: Span = Span { file: FileId(u32::MAX), start: 0, end: 0 };

    /// The given bytes of `file`. Offsets beyond 4 GiB saturate.
    pub fn new(file: FileId, bytes: Range<usize>) -> Span {
        let offset = |position| u32::try_from(position).unwrap_or(u32::MAX);
        Span { file, start: offset(bytes.start), end: offset(bytes.end) }
    }

    /// Whether this is [`Span::NONE`].
    pub fn is_none(self) -> bool {
        self.file == Span::NONE.file
    }

    /// This span, or `fallback` if it is [`Span::NONE`].
    pub fn or(self, fallback: Span) -> Span {
        if self.is_none() { fallback } else { self }
    }

    /// The smallest span that covers both. Spans in different files give the first real one.
    pub fn to(self, other: Span) -> Span {
        if self.file != other.file {
            return self.or(other);
        }
        Span { start: self.start.min(other.start), end: self.end.max(other.end), ..self }
    }

    /// The offsets, for slicing the file's text.
    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Default for Span {
    fn default() -> Span {
        Span::NONE
    }
}
