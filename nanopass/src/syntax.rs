use crate::symbol::keyword;
use crate::term::HEADLESS;
use crate::tree::{Items, Part, View, ViewMut, list, widen_tuple};
use crate::{Diagnostic, Name, Span, Symbol, Term, TermKind};

/// Something that can be part of a tree IR.
///
/// [`language!`](crate::language) implements this for nodes, and [`keywords!`](crate::keywords) for
/// plain enums. Implement it by hand for any other terminal.
pub trait Syntax: Sized {
    /// Its untyped form.
    fn to_term(&self) -> Term;

    /// The inverse of [`Syntax::to_term`].
    fn from_term(term: &Term) -> Result<Self, Diagnostic>;

    /// [`Syntax::from_term`] without the reason for a failure. Each bare form of a nonterminal is
    /// tried in turn, so a terminal that stands in one is read faster if it overrides this.
    fn try_from_term(term: &Term) -> Option<Self> {
        Self::from_term(term).ok()
    }

    /// Gives `span` to the nodes that have none, down to the first that have one.
    fn inherit_span(&mut self, _span: Span) {}

    /// Some values of a terminal, the simplest first, for generated programs to choose from.
    fn examples() -> Vec<Term> {
        Vec::new()
    }

    // The rest lets the framework look inside nodes and their containers. A terminal needs none.

    #[doc(hidden)]
    fn view(&self) -> View<'_> {
        View::Terminal
    }

    #[doc(hidden)]
    fn view_mut(&mut self) -> ViewMut<'_> {
        ViewMut::Terminal
    }

    #[doc(hidden)]
    fn widened(source: &dyn Part) -> Result<Self, Diagnostic> {
        Self::from_term(&source.term())
    }

    /// What stands for a field that a narrower language lacks.
    #[doc(hidden)]
    fn lacking() -> Option<Self> {
        None
    }

    #[doc(hidden)]
    fn assign_name(&mut self, name: &Term) -> bool {
        Self::try_from_term(name).map(|renamed| *self = renamed).is_some()
    }
}

/// Converts a tree to another IR in which its text is valid, keeping spans.
///
/// [`widen`](crate::widen) is faster, and goes by the names of forms and fields.
pub fn embed<Wider: Syntax>(tree: &impl Syntax) -> Result<Wider, Diagnostic> {
    Wider::from_term(&tree.to_term())
}

/// Declares an enum of words, for use as a terminal.
///
/// ```
/// nanopass::keywords! {
///     /// A binary operator.
///     pub enum Operator { Add = "+", Subtract = "-" }
/// }
///
/// assert_eq!(Operator::Add.to_string(), "+");
/// assert_eq!(Operator::from_keyword("-"), Some(Operator::Subtract));
/// ```
#[macro_export]
macro_rules! keywords {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident {
        $($(#[$variant_attribute:meta])* $variant:ident = $keyword:literal),+ $(,)?
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility enum $name {
            $(#[doc = concat!("`` ", $keyword, " ``\n")] $(#[$variant_attribute])* $variant),+
        }

        #[allow(dead_code)]
        impl $name {
            /// Every value, in order of declaration.
            pub const ALL: &'static [$name] = &[$($name::$variant),+];

            /// How it is written.
            pub const fn keyword(self) -> &'static str {
                match self { $($name::$variant => $keyword),+ }
            }

            /// The value that is written as `keyword`.
            pub fn from_keyword(keyword: &str) -> Option<$name> {
                match keyword { $($keyword => Some($name::$variant),)+ _ => None }
            }
        }

        impl ::std::fmt::Display for $name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.keyword())
            }
        }

        impl $crate::Syntax for $name {
            fn to_term(&self) -> $crate::Term {
                $crate::TermKind::Symbol($crate::__private::keyword(self.keyword())).into()
            }

            fn from_term(term: &$crate::Term) -> ::std::result::Result<$name, $crate::Diagnostic> {
                let word = <$crate::Symbol as $crate::Syntax>::try_from_term(term);
                word.and_then(|word| $name::from_keyword(word.as_str())).ok_or_else(|| {
                    $crate::__private::unexpected(term, concat!("one of", $(" ", $keyword),+))
                })
            }

            fn examples() -> ::std::vec::Vec<$crate::Term> {
                $name::ALL.iter().map($crate::Syntax::to_term).collect()
            }
        }
    };
}

macro_rules! atoms {
    ($($atom:ty: $kind:ident, $expected:literal, $examples:expr;)*) => {$(
        impl Syntax for $atom {
            fn examples() -> Vec<Term> {
                $examples.iter().map(<$atom>::to_term).collect()
            }

            fn to_term(&self) -> Term {
                TermKind::$kind(self.to_owned().into()).into()
            }

            fn from_term(term: &Term) -> Result<Self, Diagnostic> {
                Self::try_from_term(term).ok_or_else(|| unexpected(term, $expected))
            }

            fn try_from_term(term: &Term) -> Option<Self> {
                match &term.kind {
                    TermKind::$kind(value) => value.to_owned().try_into().ok(),
                    _ => None,
                }
            }
        }
    )*};
}

atoms! {
    char: Character, "a character", ['a', '0', ' ', '\n', 'é'];
    String: Text, "a string", ["", "a", "two words"].map(String::from);
    Symbol: Symbol, "a symbol", ["x", "y", "z", "f"].map(Symbol::new);
    Name: Name, "a variable, such as `x#1`", ["x", "y"].map(Name::fresh);
}

macro_rules! integers {
    ($($integer:ty: $expected:literal;)*) => {$(
        impl Syntax for $integer {
            fn examples() -> Vec<Term> {
                let small = [0, 1, 2, 3, 7, 10, -1, -2].into_iter();
                let small = small.filter_map(|value: i64| Self::try_from(value).ok());
                small.chain([Self::MAX, Self::MIN]).map(|value| value.to_term()).collect()
            }

            fn to_term(&self) -> Term {
                match i64::try_from(*self).ok() {
                    Some(value) => TermKind::Integer(value).into(),
                    None => Term::numeral(self.to_string()),
                }
            }

            fn from_term(term: &Term) -> Result<Self, Diagnostic> {
                Self::try_from_term(term).ok_or_else(|| unexpected(term, $expected))
            }

            fn try_from_term(term: &Term) -> Option<Self> {
                match term.kind {
                    TermKind::Integer(value) => value.try_into().ok(),
                    _ => term.as_numeral()?.parse().ok(),
                }
            }
        }
    )*};
}

integers! {
    i8: "an 8-bit integer";
    i16: "a 16-bit integer";
    i32: "a 32-bit integer";
    i64: "an integer";
    i128: "a 128-bit integer";
    isize: "an integer";
    u8: "an unsigned 8-bit integer";
    u16: "an unsigned 16-bit integer";
    u32: "an unsigned 32-bit integer";
    u64: "an unsigned 64-bit integer";
    u128: "an unsigned 128-bit integer";
    usize: "an unsigned integer";
}

/// A real always has a point or an exponent, or is one of `#inf`, `#-inf` and `#nan`. So a bare one
/// is never taken for an integer, and two are the same terminal if they are written alike.
macro_rules! reals {
    ($($real:ty),*) => {$(
        impl Syntax for $real {
            fn examples() -> Vec<Term> {
                [0.0, 1.0, 0.5, -2.5, Self::MAX].iter().map(Self::to_term).collect()
            }

            fn to_term(&self) -> Term {
                let mark = if self.is_finite() { "" } else { "#" };
                Term::numeral(format!("{mark}{self:?}").to_lowercase())
            }

            fn from_term(term: &Term) -> Result<Self, Diagnostic> {
                Self::try_from_term(term).ok_or_else(|| unexpected(term, "a real, such as `1.0`"))
            }

            fn try_from_term(term: &Term) -> Option<Self> {
                let text = term.as_numeral().filter(|text| text.contains(['.', 'e', 'E', '#']))?;
                text.trim_start_matches('#').parse().ok()
            }
        }
    )*};
}

reals!(f32, f64);

/// Any term at all, such as quoted data.
impl Syntax for Term {
    fn to_term(&self) -> Term {
        self.clone()
    }

    fn from_term(term: &Term) -> Result<Term, Diagnostic> {
        Ok(term.clone())
    }
}

impl Syntax for bool {
    fn examples() -> Vec<Term> {
        vec![false.to_term(), true.to_term()]
    }

    fn to_term(&self) -> Term {
        keyword(if *self { "true" } else { "false" }).to_term()
    }

    fn from_term(term: &Term) -> Result<bool, Diagnostic> {
        let value = Symbol::try_from_term(term).and_then(|word| word.as_str().parse().ok());
        value.ok_or_else(|| unexpected(term, "`true` or `false`"))
    }
}

impl<T: Syntax> Syntax for Vec<T> {
    fn to_term(&self) -> Term {
        list::to_term(self)
    }

    fn from_term(term: &Term) -> Result<Vec<T>, Diagnostic> {
        list::from_term(term)
    }

    fn inherit_span(&mut self, span: Span) {
        for item in self {
            item.inherit_span(span);
        }
    }

    fn view(&self) -> View<'_> {
        View::List(self)
    }

    fn view_mut(&mut self) -> ViewMut<'_> {
        ViewMut::Items(self)
    }

    fn widened(source: &dyn Part) -> Result<Vec<T>, Diagnostic> {
        list::widen(source)
    }

    fn lacking() -> Option<Vec<T>> {
        Some(Vec::new())
    }

    fn assign_name(&mut self, _: &Term) -> bool {
        false
    }
}

impl<T: Syntax> Items for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn item(&self, index: usize) -> &dyn Part {
        &self[index]
    }

    fn item_mut(&mut self, index: usize) -> &mut dyn Part {
        &mut self[index]
    }
}

impl<T: Syntax> Syntax for Option<T> {
    fn to_term(&self) -> Term {
        self.as_ref().map_or(TermKind::Absent.into(), T::to_term)
    }

    fn from_term(term: &Term) -> Result<Option<T>, Diagnostic> {
        (term.kind != TermKind::Absent).then(|| T::from_term(term)).transpose()
    }

    fn inherit_span(&mut self, span: Span) {
        self.iter_mut().for_each(|item| item.inherit_span(span));
    }

    fn view(&self) -> View<'_> {
        self.as_ref().map_or(View::Terminal, T::view)
    }

    fn view_mut(&mut self) -> ViewMut<'_> {
        self.as_mut().map_or(ViewMut::Terminal, T::view_mut)
    }

    fn widened(source: &dyn Part) -> Result<Option<T>, Diagnostic> {
        match source.look() {
            View::Terminal => Self::from_term(&source.term()),
            _ => T::widened(source).map(Some),
        }
    }

    fn lacking() -> Option<Option<T>> {
        Some(None)
    }

    fn assign_name(&mut self, name: &Term) -> bool {
        self.as_mut().is_some_and(|inner| inner.assign_name(name))
    }
}

macro_rules! tuples {
    ($($length:literal: $($index:tt $item:ident),+;)*) => {$(
        impl<$($item: Syntax),+> Syntax for ($($item),+) {
            fn to_term(&self) -> Term {
                list::to_term(self)
            }

            fn from_term(term: &Term) -> Result<Self, Diagnostic> {
                match &term.kind {
                    TermKind::List(items) if items.len() == $length => {
                        Ok(($($item::from_term(&items[$index])?),+))
                    }
                    _ => Err(unexpected(term, concat!("a list of ", $length, " items"))),
                }
            }

            fn inherit_span(&mut self, span: Span) {
                $(self.$index.inherit_span(span);)+
            }

            fn view(&self) -> View<'_> {
                View::Tuple(self)
            }

            fn view_mut(&mut self) -> ViewMut<'_> {
                ViewMut::Items(self)
            }

            fn widened(source: &dyn Part) -> Result<Self, Diagnostic> {
                let items = widen_tuple(source, $length)?;
                Ok(($($item::widened(items.item($index))?),+))
            }

            fn assign_name(&mut self, _: &Term) -> bool {
                false
            }
        }

        impl<$($item: Syntax),+> Items for ($($item),+) {
            fn count(&self) -> usize {
                $length
            }

            fn item(&self, index: usize) -> &dyn Part {
                [$(&self.$index as &dyn Part),+][index]
            }

            fn item_mut(&mut self, index: usize) -> &mut dyn Part {
                match index {
                    $($index => &mut self.$index,)+
                    _ => unreachable!("the tuple has no such item"),
                }
            }
        }
    )*};
}

tuples! {
    2: 0 A, 1 B;
    3: 0 A, 1 B, 2 C;
}

/// The complaint that `term` is not what was `expected`.
#[cold]
pub fn unexpected(term: &Term, expected: &str) -> Diagnostic {
    let found = match &term.kind {
        TermKind::Form(head, _) if *head == HEADLESS => {
            return Diagnostic::error(term.span, "a form must start with its name");
        }
        TermKind::Form(head, _) if term.as_numeral().is_none() => format!("`({head} ...)`"),
        TermKind::List(_) => "a list".to_owned(),
        _ => format!("`{term}`"),
    };
    Diagnostic::error(term.span, format!("expected {expected}, but found {found}"))
}
