use crate::syntax::unexpected;
use crate::{Diagnostic, Symbol, Syntax, Term, TermKind};
use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

/// A variable: the text that it had in the source, and a number that tells it from its namesakes.
/// It prints as `count#7`.
///
/// Numbers come from a counter of the current thread, so that a pass can make a variable without
/// being handed a supply. For that reason a `Name` cannot be sent to another thread.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    number: u64,
    text: Symbol,
    bound_to_thread: PhantomData<*const ()>,
}

thread_local!(static LAST_NUMBER: Cell<u64> = const { Cell::new(0) });

impl Name {
    /// A name that differs from every name made or parsed so far.
    pub fn fresh(text: impl Into<Symbol>) -> Name {
        Name::numbered(text.into(), LAST_NUMBER.get() + 1)
    }

    /// The name with this number, which [`Name::fresh`] avoids from now on.
    pub(crate) fn numbered(text: Symbol, number: u64) -> Name {
        LAST_NUMBER.set(LAST_NUMBER.get().max(number));
        Name { number, text, bound_to_thread: PhantomData }
    }

    /// The text, without the number.
    pub fn text(self) -> Symbol {
        self.text
    }

    pub(crate) fn number(self) -> u64 {
        self.number
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_term().fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A variable, before or after it has been made unique.
///
/// A union has this where one of its members has a [`Symbol`] and another a [`Name`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum AnyName {
    /// Its spelling.
    Written(Symbol),
    /// A name that no other variable has.
    Unique(Name),
}

impl AnyName {
    /// The text, without any number.
    pub fn text(self) -> Symbol {
        match self {
            AnyName::Written(text) => text,
            AnyName::Unique(name) => name.text(),
        }
    }
}

impl Syntax for AnyName {
    fn to_term(&self) -> Term {
        match self {
            AnyName::Written(text) => text.to_term(),
            AnyName::Unique(name) => name.to_term(),
        }
    }

    fn from_term(term: &Term) -> Result<AnyName, Diagnostic> {
        Self::try_from_term(term).ok_or_else(|| unexpected(term, "a variable"))
    }

    fn try_from_term(term: &Term) -> Option<AnyName> {
        match term.kind {
            TermKind::Symbol(text) => Some(AnyName::Written(text)),
            TermKind::Name(name) => Some(AnyName::Unique(name)),
            _ => None,
        }
    }
}

impl fmt::Display for AnyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_term().fmt(f)
    }
}
