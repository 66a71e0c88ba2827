//! The comments and blank lines that the formatter keeps. It asks for them in source order.

use nanopass::Span;
use pretty::{Arena, DocAllocator, DocBuilder};

pub(super) type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub(super) struct Comments<'a> {
    arena: &'a Arena<'a>,
    source: &'a str,
    spans: Vec<Span>,
    /// How many have been written.
    written: usize,
}

impl<'a> Comments<'a> {
    pub(super) fn new(arena: &'a Arena<'a>, source: &'a str, spans: Vec<Span>) -> Comments<'a> {
        Comments { arena, source, spans, written: 0 }
    }

    /// Whether a comment before `limit` is still to be written.
    pub(super) fn any(&self, limit: u32) -> bool {
        self.pending(limit).next().is_some()
    }

    /// The comments before code that starts at `limit`.
    pub(super) fn leading(&mut self, limit: u32) -> Doc<'a> {
        let mut document = self.arena.nil();
        while let Some(span) = self.take(limit) {
            document += self.text(span) + self.gap_after(span);
        }
        document
    }

    /// The comments before a closing bracket at `limit`.
    pub(super) fn dangling(&mut self, limit: u32) -> Doc<'a> {
        let mut document = self.arena.nil();
        while let Some(span) = self.take(limit) {
            document += self.text(span);
            if self.any(limit) {
                document += self.gap_after(span);
            } else if self.newlines_after(span) > 0 {
                document += self.must_break();
            }
        }
        document
    }

    /// The comments before `limit` that take up the rest of the line of code that stops at `end`.
    pub(super) fn trailing(&mut self, end: u32, limit: u32) -> Doc<'a> {
        let on_same_line = self.pending(limit).next().is_some_and(|first| {
            !self.source.get(end as usize..first.bytes().start).unwrap_or("").contains('\n')
        });
        let last = self.pending(limit).find(|&span| self.newlines_after(span) > 0);
        let Some(last) = last.filter(|_| on_same_line) else { return self.arena.nil() };
        let mut document = self.must_break();
        while let Some(span) = self.take(last.end) {
            document += self.arena.space() + self.text(span);
        }
        document
    }

    /// A line break, if there is a blank line before what is next: a comment, or code at `start`.
    pub(super) fn blank_line(&self, start: u32) -> Doc<'a> {
        let next = self.pending(start).next().map_or(start, |span| span.start);
        let before = self.source.get(..next as usize).unwrap_or("").chars().rev();
        let gap = before.take_while(|&it| it.is_whitespace() || it == '(');
        if gap.filter(|&it| it == '\n').count() > 1 {
            self.arena.hardline()
        } else {
            self.arena.nil()
        }
    }

    fn pending(&self, limit: u32) -> impl Iterator<Item = Span> {
        self.spans[self.written..].iter().copied().take_while(move |span| span.start < limit)
    }

    fn take(&mut self, limit: u32) -> Option<Span> {
        let span = self.pending(limit).next()?;
        self.written += 1;
        Some(span)
    }

    fn text(&self, span: Span) -> Doc<'a> {
        let lines: Vec<_> = self.source[span.bytes()].lines().map(str::trim_end).collect();
        self.arena.text(lines.join("\n"))
    }

    fn gap_after(&self, span: Span) -> Doc<'a> {
        match self.newlines_after(span) {
            0 => self.arena.space(),
            1 => self.arena.hardline(),
            _ => self.arena.hardline() + self.arena.hardline(),
        }
    }

    /// The end of the file counts as one, and so does whatever ends a line comment.
    fn newlines_after(&self, span: Span) -> usize {
        let rest = &self.source[span.bytes().end..];
        let gap = &rest[..rest.len() - rest.trim_start().len()];
        let ends_line = gap.len() == rest.len() || self.source[span.bytes()].starts_with("//");
        gap.matches('\n').count().max(usize::from(ends_line))
    }

    /// Takes no room, but keeps the group around it from fitting on one line.
    fn must_break(&self) -> Doc<'a> {
        self.arena.nil().flat_alt(self.arena.hardline())
    }
}
