//! The untyped tree that lies between every tree IR and its text.
//!
//! An IR only converts to and from [`Term`]s. Printing and reading are then written once, here.

mod print;
mod read;

use crate::stack::one_level;
use crate::symbol::keyword;
use crate::{Name, Span, Symbol};
use std::hash::{Hash, Hasher};

/// The head of a form that is written without one, such as `((lambda [x] x) 1)`.
pub(crate) const HEADLESS: &str = "";

/// The head of the forms that stand for a [numeral](Term::numeral) and for a labelled field.
const SPECIAL: &str = "#";

/// An s-expression. Equality ignores spans.
#[derive(Clone, Debug)]
pub struct Term {
    /// Where it comes from.
    pub span: Span,
    /// What it is.
    pub kind: TermKind,
}

/// The kinds of [`Term`], each with an example of its text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// `(if test then otherwise)`. If the first item is no symbol, the head is the empty one.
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
        match self.children() {
            [] => 1,
            children => 1 + one_level(|| children.iter().map(Term::size).sum::<usize>()),
        }
    }

    /// A number that is no `i64`, such as `1.5` or `18446744073709551615`. It is kept as its text, in
    /// a form whose head is `#`, and is written as that text alone.
    pub fn numeral(text: String) -> Term {
        TermKind::Form(keyword(SPECIAL), vec![TermKind::Text(text).into()]).into()
    }

    /// The text of a [numeral](Term::numeral).
    pub fn as_numeral(&self) -> Option<&str> {
        match (&self.kind, self.children()) {
            (TermKind::Form(head, _), [Term { kind: TermKind::Text(text), .. }]) => {
                (*head == SPECIAL && is_numeral(text)).then_some(text)
            }
            _ => None,
        }
    }

    /// The form that is written as these items between parentheses.
    pub(crate) fn headless(mut items: Vec<Term>) -> Term {
        match items.first().map(|first| &first.kind) {
            Some(&TermKind::Symbol(head)) if head != HEADLESS => {
                TermKind::Form(head, items.split_off(1)).into()
            }
            _ => TermKind::Form(keyword(HEADLESS), items).into(),
        }
    }

    /// The inverse of [`Term::headless`].
    pub(crate) fn into_items(self) -> Vec<Term> {
        let TermKind::Form(head, mut items) = self.kind else { return Vec::new() };
        if head != HEADLESS {
            items.insert(0, Term { span: self.span, kind: TermKind::Symbol(head) });
        }
        items
    }
}

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Term {
        Term { span: Span::NONE, kind }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        match self.children() {
            [] => self.kind == other.kind,
            _ => one_level(|| self.kind == other.kind),
        }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        one_level(|| self.kind.hash(state));
    }
}

/// The reals that have no digits.
const IMPROPER_REALS: [&str; 3] = ["#inf", "#-inf", "#nan"];

fn is_numeral(word: &str) -> bool {
    IMPROPER_REALS.contains(&word)
        || looks_numeric(word) && word.parse::<i64>().is_err() && word.parse::<f64>().is_ok()
}

/// Whether `character` can be part of a symbol that has no bars round it.
fn is_plain(character: char) -> bool {
    character.is_alphanumeric() || "_-+*/%^&<>=!?~@$:.'".contains(character)
}

/// Whether a run of plain characters is to be read as a number.
fn looks_numeric(word: &str) -> bool {
    word.strip_prefix('-').unwrap_or(word).starts_with(|first: char| first.is_ascii_digit())
}
