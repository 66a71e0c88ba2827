use super::{Term, TermKind, is_plain, looks_numeric};
use crate::Symbol;
use pretty::{Arena, DocAllocator, DocBuilder};
use std::fmt;

const WIDTH: usize = 100;

/// Deeper levels are not indented further, or the text would grow with the square of the depth.
const INDENTED_LEVELS: usize = 32;

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An arena frees a document without recursion, however deep it is.
        let arena = Arena::new();
        layout(&arena, self, 0).render_fmt(WIDTH, f)
    }
}

fn layout<'a>(arena: &'a Arena<'a>, term: &Term, depth: usize) -> DocBuilder<'a, Arena<'a>> {
    let indent = |columns| if depth < INDENTED_LEVELS { columns } else { 0 };
    let child = |term| layout(arena, term, depth + 1);
    match &term.kind {
        TermKind::Integer(value) => arena.as_string(value),
        TermKind::Character(value) => arena.text(quote(value.encode_utf8(&mut [0; 4]), '\'')),
        TermKind::Text(text) => arena.text(quote(text, '"')),
        TermKind::Symbol(text) => symbol(arena, *text),
        TermKind::Name(name) => symbol(arena, name.text()).append(format!("#{}", name.number())),
        TermKind::Absent => arena.text("#none"),
        TermKind::List(items) => {
            let separator = if is_flat(term) { arena.softline() } else { arena.line() };
            arena.intersperse(items.iter().map(child), separator).nest(indent(1)).brackets().group()
        }
        TermKind::Form(head, fields) => {
            // Names and parameter lists stay on the line of the head, where a reader looks for them.
            let on_first_line = fields.iter().take(3).take_while(|field| is_flat(field)).count();
            let fields = fields.iter().enumerate().map(|(index, field)| {
                let gap = if index < on_first_line { arena.space() } else { arena.line() };
                gap.append(child(field))
            });
            symbol(arena, *head).append(arena.concat(fields).nest(indent(2))).parens().group()
        }
    }
}

/// Whether `term` is an atom or a list of atoms.
fn is_flat(term: &Term) -> bool {
    let is_atom = |term: &Term| !matches!(term.kind, TermKind::List(_) | TermKind::Form(..));
    !matches!(term.kind, TermKind::Form(..)) && term.children().iter().all(is_atom)
}

fn symbol<'a>(arena: &'a Arena<'a>, symbol: Symbol) -> DocBuilder<'a, Arena<'a>> {
    let text = symbol.as_str();
    let mistakable = text.is_empty() || text.starts_with('\'') || looks_numeric(text);
    if mistakable || !text.chars().all(is_plain) {
        arena.text(quote(text, '|'))
    } else {
        arena.text(text)
    }
}

fn quote(text: &str, delimiter: char) -> String {
    let mut quoted = String::from(delimiter);
    for character in text.chars() {
        match character {
            _ if character == delimiter || character == '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() => quoted.extend(character.escape_default()),
            _ => quoted.push(character),
        }
    }
    quoted.push(delimiter);
    quoted
}
