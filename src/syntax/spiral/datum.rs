//! From tokens to s-expressions.

use super::lexer::{Lexer, TokenKind};
use super::literals::Literal;
use crate::syntax::parsing::{MAX_NESTING, too_deep};
use nanopass::{Diagnostic, FileId, Span, Symbol};

/// An s-expression.
pub(super) struct Datum {
    pub span: Span,
    pub kind: DatumKind,
}

pub(super) enum DatumKind {
    Identifier(Symbol),
    Literal(Literal),
    List(Vec<Datum>),
    /// Something that has been reported.
    Invalid,
}

/// What a file holds.
pub(super) struct Document {
    pub datum: Datum,
    /// The comments, in order, each from its `;` to the end of its line.
    pub comments: Vec<Span>,
}

/// Reads the one s-expression of a file. If its brackets do not match there is none, since any
/// guess at the structure would lead to further errors.
pub(super) fn read(text: &str, file: FileId, errors: &mut Vec<Diagnostic>) -> Option<Document> {
    let mut lexer = Lexer::new(text, file);
    let document = assemble(&mut lexer, text, file);
    errors.append(&mut lexer.errors);
    document.map_err(|error| errors.extend((!lexer.is_cut_short).then_some(error))).ok()
}

impl Datum {
    /// The identifier that this is.
    pub(super) fn identifier(&self) -> Option<Symbol> {
        match self.kind {
            DatumKind::Identifier(name) => Some(name),
            _ => None,
        }
    }

    /// The items of the list that this is.
    pub(super) fn items(&self) -> Option<&[Datum]> {
        match &self.kind {
            DatumKind::List(items) => Some(items),
            _ => None,
        }
    }

    /// The identifier that this list starts with, and the other items.
    pub(super) fn form(&self) -> Option<(&'static str, &[Datum])> {
        let (head, rest) = self.items()?.split_first()?;
        Some((head.identifier()?.as_str(), rest))
    }
}

/// A list whose closing bracket is still to come.
struct Unclosed {
    bracket: Span,
    is_quoted: bool,
    items: Vec<Datum>,
}

fn assemble(lexer: &mut Lexer, text: &str, file: FileId) -> Result<Document, Diagnostic> {
    let (mut unclosed, mut comments) = (Vec::<Unclosed>::new(), Vec::new());
    let mut whole: Option<Datum> = None;
    let mut is_quoted = false;
    for token in lexer {
        let mut span = token.span;
        let kind = match (token.kind, &whole) {
            (TokenKind::Comment, _) => {
                comments.push(span);
                continue;
            }
            (TokenKind::Invalid, _) if unclosed.is_empty() => continue,
            (TokenKind::Close, _) if unclosed.is_empty() => {
                return Err(Diagnostic::error(span, "this bracket closes nothing"));
            }
            (_, Some(whole)) if whole.items().is_some() => return Err(after_the_end(span, whole)),
            (_, Some(_)) => break,
            (TokenKind::Quote, _) => {
                is_quoted = true;
                continue;
            }
            (TokenKind::Open, _) if unclosed.len() == MAX_NESTING => {
                return Err(too_deep(span, &format!("{MAX_NESTING} brackets")));
            }
            (TokenKind::Open, _) => {
                let is_quoted = std::mem::take(&mut is_quoted);
                unclosed.push(Unclosed { bracket: span, is_quoted, items: Vec::new() });
                continue;
            }
            (TokenKind::Close, _) => {
                let list = unclosed.pop().expect("a surplus bracket was refused above");
                span = list.bracket.to(span);
                if list.is_quoted { DatumKind::Invalid } else { DatumKind::List(list.items) }
            }
            (TokenKind::Identifier, _) => DatumKind::Identifier(text[span.bytes()].into()),
            (TokenKind::Literal(literal), _) => DatumKind::Literal(literal),
            (TokenKind::Invalid, _) => DatumKind::Invalid,
        };
        match unclosed.last_mut() {
            Some(list) => list.items.push(Datum { span, kind }),
            None => whole = Some(Datum { span, kind }),
        }
    }
    if let Some(list) = unclosed.last() {
        return Err(never_closed(list, text));
    }
    let empty = || {
        Diagnostic::error(Span::new(file, 0..0), "expected `(program ...)`, but the file is empty")
    };
    Ok(Document { datum: whole.ok_or_else(empty)?, comments })
}

fn after_the_end(span: Span, whole: &Datum) -> Diagnostic {
    let (header @ ("program" | "module"), _) = whole.form().unwrap_or_default() else {
        return Diagnostic::error(whole.span, "expected `(program ...)` round the whole file");
    };
    let closing = Span { start: whole.span.end - 1, ..whole.span };
    Diagnostic::error(span, format!("this comes after the end of the {header}"))
        .with_label(closing, "which this bracket closes")
}

/// A missing bracket shows only at the end of the file, but indentation tells where it belongs.
fn never_closed(list: &Unclosed, text: &str) -> Diagnostic {
    let mut lines = Lines { text, scanned: 0, start: 0 };
    match overrun(list.bracket, &list.items, &mut lines) {
        Some((bracket, item)) => Diagnostic::error(bracket, "this bracket is never closed")
            .with_label(item, "going by the indentation, it should be closed before this"),
        None => Diagnostic::error(list.bracket, "this bracket is never closed"),
    }
}

/// The first list with an item that starts a line no further right than the line of its bracket.
fn overrun(bracket: Span, items: &[Datum], lines: &mut Lines) -> Option<(Span, Span)> {
    let (line, indentation) = lines.at(bracket);
    let first_character = |span: Span| Span { end: span.start + 1, ..span };
    items.iter().find_map(|item| {
        let (item_line, item_indentation) = lines.at(item.span);
        let starts_line = item_line + item_indentation == item.span.bytes().start;
        if item_line != line && starts_line && item_indentation <= indentation {
            return Some((first_character(bracket), item.span));
        }
        overrun(item.span, item.items()?, lines)
    })
}

/// Finds the lines of places that are given in order, in one sweep of the text.
struct Lines<'a> {
    text: &'a str,
    scanned: usize,
    start: usize,
}

impl Lines<'_> {
    /// Where the line of `span` starts, and its indentation.
    fn at(&mut self, span: Span) -> (usize, usize) {
        let offset = span.bytes().start;
        if let Some(newline) = self.text[self.scanned..offset].rfind('\n') {
            self.start = self.scanned + newline + 1;
        }
        self.scanned = offset;
        let line = &self.text[self.start..offset];
        (self.start, line.len() - line.trim_start().len())
    }
}
