//! Lays out Spiral source. Only the blanks between tokens change.

use super::datum::{self, Datum};
use super::parser::parse;
use nanopass::{Diagnostic, Diagnostics, FileId, Span, Term, with_deep_stack};
use pretty::{Arena, Doc, DocAllocator, DocBuilder};
use splc_irs::Author;

const WIDTH: usize = 100;

/// The text of a program or module in the standard layout, unless it has syntax errors.
///
/// Comments are kept, and so is a blank line between two statements.
pub(crate) fn format(text: &str, file: FileId) -> Result<String, Diagnostics> {
    with_deep_stack(|| {
        let mut errors = Vec::new();
        let document = datum::read(text, file, &mut errors);
        let document = document.filter(|it| parse(&it.datum, Author::User, &mut errors).is_some());
        errors.sort_by_key(Diagnostic::span);
        let Some(document) = document.filter(|_| errors.is_empty()) else {
            return Err(Diagnostics(errors));
        };
        let arena = Arena::new();
        let mut layout = Layout { arena: &arena, text, comments: &document.comments, position: 0 };
        Ok(format!("{}\n", layout.file(&document.datum).pretty(WIDTH).to_string().trim_start()))
    })
}

type Text<'a> = DocBuilder<'a, Arena<'a>>;

struct Layout<'a> {
    arena: &'a Arena<'a>,
    text: &'a str,
    /// Those that are still to be placed.
    comments: &'a [Span],
    /// The end of the last token or comment that was placed.
    position: usize,
}

/// What may stand between two items.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Nothing,
    Space,
    /// A new line if the next item would not fit.
    Fill,
    /// A new line if the whole list would not fit.
    Line,
    /// A new line, after a blank one if the source has one.
    Statement,
}

/// How a list is laid out.
#[derive(Clone, Copy)]
struct Shape {
    /// How many items stay on the first line.
    header: usize,
    /// What comes before each of the others.
    gap: Gap,
}

/// What a list is for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Form,
    /// The variables of a `let` or `do`, which line up under each other.
    Bindings,
    /// One of those.
    Binding,
    /// A test and statements.
    Arm,
}

impl<'a> Layout<'a> {
    fn file(&mut self, datum: &Datum) -> Text<'a> {
        let before = self.gap(datum.span.bytes().start, Gap::Nothing);
        let whole = self.datum(datum, Role::Form, 0);
        before + whole + self.comments_before(self.text.len()).unwrap_or_else(|| self.arena.nil())
    }

    fn datum(&mut self, datum: &Datum, role: Role, depth: usize) -> Text<'a> {
        let bytes = datum.span.bytes();
        let Some(items) = datum.items() else {
            self.position = bytes.end;
            return self.arena.text(&self.text[bytes]);
        };
        let keyword = datum.form().filter(|_| role == Role::Form).map_or("", |(head, _)| head);
        let Shape { header, gap } = shape(keyword, role, items);
        self.position = bytes.start + 1;
        let mut inside = self.arena.nil();
        for (index, item) in items.iter().enumerate() {
            let gap = match index {
                0 => Gap::Nothing,
                _ if index < header => Gap::Space,
                _ => gap,
            };
            inside += self.gap(item.span.bytes().start, gap);
            inside += self.datum(item, role_in(role, keyword, index), depth + 1);
        }
        if let Some(comments) = self.comments_before(bytes.end) {
            inside += comments + self.arena.hardline();
        }
        self.position = bytes.end;
        match role {
            _ if depth >= Term::INDENTED_LEVELS => inside,
            Role::Bindings => inside.align(),
            _ if gap == Gap::Space => inside,
            _ => inside.nest(2),
        }
        .parens()
        .group()
    }

    /// What leads up to the item at `offset`: its comments, and then `gap` or a new line.
    fn gap(&mut self, offset: usize, gap: Gap) -> Text<'a> {
        match (self.comments_before(offset), gap) {
            (Some(comments), _) => comments + self.new_line(offset),
            (None, Gap::Nothing) => self.arena.nil(),
            (None, Gap::Space) => self.arena.space(),
            (None, Gap::Fill) => self.arena.softline(),
            (None, Gap::Line) => self.arena.line(),
            (None, Gap::Statement) => self.new_line(offset),
        }
    }

    /// Each stays at the end of a line or on a line of its own, as it was.
    fn comments_before(&mut self, offset: usize) -> Option<Text<'a>> {
        let count = self.comments.iter().take_while(|span| span.bytes().start < offset).count();
        let comments = self.comments.split_off(..count)?;
        let placed = comments.iter().map(|span| {
            let bytes = span.bytes();
            let ends_a_line = !self.text[self.position..bytes.start].contains('\n');
            let lead = if ends_a_line { self.arena.space() } else { self.new_line(bytes.start) };
            self.position = bytes.end;
            lead + self.weightless(self.text[bytes].trim_end())
        });
        placed.reduce(DocBuilder::append)
    }

    /// Starts the line of what is at `offset`.
    fn new_line(&self, offset: usize) -> Text<'a> {
        let has_blank_line = self.text[self.position..offset].matches('\n').nth(1).is_some();
        // As text, the first line break is followed by no indentation.
        self.weightless(if has_blank_line { "\n" } else { "" }) + self.arena.hardline()
    }

    /// Text that counts as having no width, so that it does not make the code before it break.
    fn weightless(&self, text: &'a str) -> Text<'a> {
        let text = self.arena.alloc(Doc::BorrowedText(text));
        DocBuilder(self.arena, Doc::RenderLen(0, text).into())
    }
}

fn shape(keyword: &str, role: Role, items: &[Datum]) -> Shape {
    let with_body = |header| Shape {
        header,
        gap: if items.len() > header + 1 { Gap::Statement } else { Gap::Line },
    };
    match (role, keyword) {
        (Role::Bindings, _) => Shape { header: 1, gap: Gap::Line },
        (Role::Binding, _) => Shape { header: items.len().saturating_sub(1), gap: Gap::Line },
        (Role::Arm, _) | (_, "begin" | "cond") => with_body(1),
        (_, "program") => Shape { header: 1, gap: Gap::Statement },
        (_, "module") => Shape { header: 2, gap: Gap::Statement },
        (_, "lambda" | "let" | "when" | "unless" | "do") => with_body(2),
        (_, "fun") => with_body(3),
        _ if items.iter().all(|item| item.items().is_none()) => Shape { header: 2, gap: Gap::Fill },
        (_, "if" | "var") => Shape { header: 2, gap: Gap::Line },
        (_, "import") => Shape { header: 2, gap: Gap::Fill },
        // As in `(test "title" (lambda (t) ...))`, a closing function opens on the first line.
        _ if let [others @ .., last] = items
            && matches!(last.form(), Some(("lambda", _)))
            && others.len() <= 3
            && others.iter().all(|item| item.items().is_none()) =>
        {
            Shape { header: 1, gap: Gap::Space }
        }
        _ => Shape { header: 1, gap: Gap::Line },
    }
}

/// The role of the item at `index` in a list.
fn role_in(list: Role, keyword: &str, index: usize) -> Role {
    match (keyword, index) {
        _ if list == Role::Bindings => Role::Binding,
        ("let" | "do", 1) => Role::Bindings,
        ("cond", 1..) | ("do", 2) => Role::Arm,
        _ => Role::Form,
    }
}

#[cfg(test)]
mod tests;
