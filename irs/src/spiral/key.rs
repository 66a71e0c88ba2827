use nanopass::{Diagnostic, Name, Symbol, Syntax, Term, TermKind};

/// What a variable is known by, before or after names are bound.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    /// Its spelling.
    Written(Symbol),
    /// A name that no other variable has.
    Unique(Name),
}

impl Syntax for Key {
    fn to_term(&self) -> Term {
        match self {
            Key::Written(text) => text.to_term(),
            Key::Unique(name) => name.to_term(),
        }
    }

    fn from_term(term: &Term) -> Result<Key, Diagnostic> {
        match term.kind {
            TermKind::Name(name) => Ok(Key::Unique(name)),
            _ => Symbol::from_term(term).map(Key::Written),
        }
    }
}
