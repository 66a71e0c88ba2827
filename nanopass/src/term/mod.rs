//! The untyped tree that lies between every tree IR and its text.
//!
//! An IR only converts to and from [`Term`]s. Printing and reading are then written once, here.

mod print;
mod read;

use crate::{Name, Span, Symbol};

/// An s-expression. Equality ignores spans.
#[derive(Clone, Debug)]
pub struct Term {
    /// Where it comes from.
    pub span: Span,
    /// What it is.
    pub kind: TermKind,
}

/// The kinds of [`Term`], each with an example of its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// `-12`
    Integer(i64),
    /// `'\n'`
    Character(char),
    /// `"two words"`
    Text(String),
    /// `main`, or `|two words|`
    Symbol(Symbol),
    /// `count#7`
    Name(Name),
    /// `#none`
    Absent,
    /// `[1 2 3]`
    List(Vec<Term>),
    /// `(if test then otherwise)`
    Form(Symbol, Vec<Term>),
}

impl Term {
    /// The terms directly inside this one.
    pub fn children(&self) -> &[Term] {
        match &self.kind {
            TermKind::List(children) | TermKind::Form(_, children) => children,
            _ => &[],
        }
    }

    /// How many terms there are, this one included.
    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Term::size).sum::<usize>()
    }
}

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Term {
        Term { span: Span::NONE, kind }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Term {}

/// Whether `character` can be part of a symbol that has no bars round it.
fn is_plain(character: char) -> bool {
    character.is_alphanumeric() || "_-+*/%^&<>=!?~@$:.'".contains(character)
}

/// Whether a run of plain characters is to be read as a number.
fn looks_numeric(word: &str) -> bool {
    word.strip_prefix('-').unwrap_or(word).starts_with(|first: char| first.is_ascii_digit())
}
