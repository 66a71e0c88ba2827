use super::{HEADLESS, SPECIAL, Term, TermKind, is_plain, looks_numeric};
use crate::Symbol;
use crate::stack::one_level;
use crate::symbol::keyword;
use pretty::{Arena, DocAllocator, DocBuilder};
use std::fmt;

const WIDTH: usize = 100;

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(false, f)
    }
}

impl Term {
    /// How many levels of a tree its text indents. Without a limit, the text of a deep tree would
    /// grow with the square of its depth. Formatters of source text can keep to the same limit.
    pub const INDENTED_LEVELS: usize = 32;

    /// This term after `label:`. It is only for [`Term::print`].
    pub(crate) fn labelled(self, label: &'static str) -> Term {
        TermKind::Form(keyword(SPECIAL), vec![TermKind::Symbol(keyword(label)).into(), self]).into()
    }

    pub(crate) fn print(&self, has_labels: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An arena frees a document without recursion, however deep it is.
        let arena = Arena::new();
        Printer { arena: &arena, has_labels }.layout(self, 0).render_fmt(WIDTH, f)
    }
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    arena: &'a Arena<'a>,
    has_labels: bool,
}

impl<'a> Printer<'a> {
    fn layout(self, term: &Term, depth: usize) -> DocBuilder<'a, Arena<'a>> {
        let arena = self.arena;
        let indent = |columns| if depth < Term::INDENTED_LEVELS { columns } else { 0 };
        let child = |term| one_level(|| self.layout(term, depth + 1));
        match &term.kind {
            TermKind::Integer(value) => arena.as_string(value),
            TermKind::Character(value) => arena.text(quote(value.encode_utf8(&mut [0; 4]), '\'')),
            TermKind::Text(text) => arena.text(quote(text, '"')),
            TermKind::Symbol(text) => symbol(arena, *text),
            TermKind::Name(name) => {
                symbol(arena, name.text()).append(format!("#{}", name.number()))
            }
            TermKind::Absent => arena.text("#none"),
            TermKind::List(items) => {
                let separator = if self.is_flat(term) { arena.softline() } else { arena.line() };
                let items = arena.intersperse(items.iter().map(child), separator);
                items.nest(indent(1)).brackets().group()
            }
            _ if let Some(text) = term.as_numeral() => arena.text(text.to_owned()),
            _ if let Some([label, value]) = self.as_labelled(term) => {
                child(label).append(": ").append(child(value))
            }
            TermKind::Form(head, fields) => {
                let (head, fields) = match &fields[..] {
                    [first, rest @ ..]
                        if *head == HEADLESS && !matches!(first.kind, TermKind::Symbol(_)) =>
                    {
                        (child(first).nest(indent(1)), rest)
                    }
                    fields => (symbol(arena, *head), fields),
                };
                // Names and parameter lists stay on the line of the head, where a reader looks for them.
                let is_header = |&(index, field): &(usize, &Term)| {
                    self.is_flat(field) && (index < 3 || self.as_labelled(field).is_some())
                };
                let on_first_line = fields.iter().enumerate().take_while(is_header).count();
                let fields = fields.iter().enumerate().map(|(index, field)| {
                    let gap = if index < on_first_line { arena.space() } else { arena.line() };
                    gap.append(child(field))
                });
                head.append(arena.concat(fields).nest(indent(2))).parens().group()
            }
        }
    }

    /// Whether `term` is an atom or a list of atoms.
    fn is_flat(self, term: &Term) -> bool {
        let is_atom = |term: &Term| {
            !matches!(term.kind, TermKind::List(_) | TermKind::Form(..))
                || term.as_numeral().is_some()
        };
        let term = self.as_labelled(term).map_or(term, |[_, value]| value);
        is_atom(term) || matches!(&term.kind, TermKind::List(items) if items.iter().all(is_atom))
    }

    fn as_labelled(self, term: &Term) -> Option<&[Term; 2]> {
        let TermKind::Form(head, fields) = &term.kind else { return None };
        fields[..].try_into().ok().filter(|_| self.has_labels && *head == SPECIAL)
    }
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
