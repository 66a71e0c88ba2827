//! Small numbers that name things within one function. Passes use them as indices.

use nanopass::{Diagnostic, Symbol, Syntax, Term};
use std::fmt;

macro_rules! numbered {
    ($($(#[$doc:meta])* $name:ident = $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            /// Its number, as an index.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}{}", $prefix, self.0)
            }
        }

        impl Syntax for $name {
            fn to_term(&self) -> Term {
                Symbol::from(self.to_string()).to_term()
            }

            fn from_term(term: &Term) -> Result<$name, Diagnostic> {
                number_after($prefix, term).map($name)
            }
        }
    )*};
}

numbered! {
    /// A block, by its position in the function. It prints as `b3`.
    Label = "b";
    /// A local variable. It prints as `v3`. The parameters come first.
    Variable = "v";
}

/// Where a function keeps a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    /// A word of the frame, counted from the bottom. It prints as `s3`.
    Slot(u32),
    /// The register `MP`, which a call does not preserve.
    Mp,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::Slot(slot) => write!(f, "s{slot}"),
            Place::Mp => write!(f, "mp"),
        }
    }
}

impl Syntax for Place {
    fn to_term(&self) -> Term {
        Symbol::from(self.to_string()).to_term()
    }

    fn from_term(term: &Term) -> Result<Place, Diagnostic> {
        match Symbol::from_term(term) {
            Ok(word) if word == "mp" => Ok(Place::Mp),
            _ => number_after("s", term).map(Place::Slot),
        }
    }
}

fn number_after(prefix: &str, term: &Term) -> Result<u32, Diagnostic> {
    let digits = Symbol::from_term(term).ok().and_then(|word| word.as_str().strip_prefix(prefix));
    digits.and_then(|digits| digits.parse().ok()).ok_or_else(|| {
        Diagnostic::error(
            term.span,
            format!("expected something like `{prefix}0`, but found `{term}`"),
        )
    })
}
