use super::Kind;
use super::numbers::INTEGERS;
use nanopass::{Diagnostic, Symbol, Syntax, Term};

/// A set of kinds, in which `false` and `true` count apart. It is written as a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kinds(u32);

impl Kinds {
    /// No value at all: the kinds of an expression that never gives one.
    pub const NONE: Kinds = Kinds(0);
    /// Every value.
    pub const ANY: Kinds = Kinds((2 << Kind::ALL.len()) - 1);
    /// Only `false`.
    pub const FALSE: Kinds = Kinds(1 << Kind::Boolean as u32);
    /// Only `true`.
    pub const TRUE: Kinds = Kinds(1 << Kind::ALL.len());
    /// Integers.
    pub const INTEGER: Kinds = Kinds::of(Kind::Integer);
    /// Doubles.
    pub const DOUBLE: Kinds = Kinds::of(Kind::Double);
    /// Integers and doubles.
    pub const NUMBER: Kinds = Kinds::INTEGER.or(Kinds::DOUBLE);
    /// Integers and wides.
    pub const WORD: Kinds = Kinds::INTEGER.or(Kinds::of(Kind::Wide));

    /// All values of one kind.
    pub const fn of(kind: Kind) -> Kinds {
        match kind {
            Kind::Boolean => Kinds::FALSE.or(Kinds::TRUE),
            _ => Kinds(1 << kind as u32),
        }
    }

    /// The kinds of `false` or `true`.
    pub const fn of_boolean(value: bool) -> Kinds {
        if value { Kinds::TRUE } else { Kinds::FALSE }
    }

    /// The kind of a 32-bit integer.
    pub fn of_integer(value: i32) -> Kinds {
        Kinds::of(if INTEGERS.contains(&value) { Kind::Integer } else { Kind::Wide })
    }

    /// The union.
    pub const fn or(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }

    /// The intersection.
    pub const fn and(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }

    /// The difference.
    pub const fn without(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }

    /// Whether all of these are among `other`.
    pub fn within(self, other: Kinds) -> bool {
        self.without(other) == Kinds::NONE
    }

    /// Whether any of these is among `other`.
    pub fn meets(self, other: Kinds) -> bool {
        self.and(other) != Kinds::NONE
    }

    /// The kinds of which it has any value.
    pub fn iter(self) -> impl Iterator<Item = Kind> {
        Kind::ALL.iter().copied().filter(move |&kind| self.meets(Kinds::of(kind)))
    }

    fn members() -> impl Iterator<Item = (&'static str, Kinds)> {
        let others = Kind::ALL.iter().filter(|&&kind| kind != Kind::Boolean);
        let others = others.map(|&kind| (kind.keyword(), Kinds::of(kind)));
        [("false", Kinds::FALSE), ("true", Kinds::TRUE)].into_iter().chain(others)
    }
}

impl Syntax for Kinds {
    fn to_term(&self) -> Term {
        let members = Kinds::members().filter(|&(_, member)| self.meets(member));
        members.map(|(name, _)| Symbol::new(name)).collect::<Vec<_>>().to_term()
    }

    fn from_term(term: &Term) -> Result<Kinds, Diagnostic> {
        Vec::<Symbol>::from_term(term)?.into_iter().try_fold(Kinds::NONE, |kinds, word| {
            let member = Kinds::members().find(|&(name, _)| word == name);
            let unknown = || Diagnostic::error(term.span, format!("`{word}` is not a kind"));
            Ok(kinds.or(member.ok_or_else(unknown)?.1))
        })
    }
}
