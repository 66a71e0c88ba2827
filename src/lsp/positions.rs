//! Between the compiler's offsets, in bytes of UTF-8, and an editor's positions, which are a line
//! and a count of UTF-16 units. `é` is two bytes and one unit, and `😀` is four bytes and two units.

use lsp_types::{Position, Range};

/// The lines of a text as the compiler reads it: with `\n` for every line end, and no byte-order mark.
pub(super) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// Whether the editor's text does start with a byte-order mark, which it counts as one unit.
    has_mark: bool,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, has_mark: bool) -> Lines<'a> {
        let after_newlines = text.match_indices('\n').map(|(offset, _)| offset + 1);
        Lines { text, starts: std::iter::once(0).chain(after_newlines).collect(), has_mark }
    }

    pub(super) fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.text[self.starts[line]..offset];
        let units = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position::new(line as u32, (self.hidden_units(line) + units) as u32)
    }

    /// A position beyond the end of its line, or of the text, stands for that end.
    pub(super) fn offset(&self, position: Position) -> usize {
        let (line, column) = (position.line as usize, position.character as usize);
        let Some(&start) = self.starts.get(line) else { return self.text.len() };
        let mut units = self.hidden_units(line);
        let length = self.text[start..].find(|character: char| {
            units += character.len_utf16();
            units > column || character == '\n'
        });
        length.map_or(self.text.len(), |length| start + length)
    }

    fn hidden_units(&self, line: usize) -> usize {
        usize::from(self.has_mark && line == 0)
    }
}
