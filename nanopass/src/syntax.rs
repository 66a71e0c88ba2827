use crate::symbol::keyword;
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
}

/// Converts a tree to another IR that has all of its forms, keeping spans.
///
/// This is how a family of IRs shares one interpreter: it is written for an IR that has the forms
/// of all, and the others are embedded in that.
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
        }
    };
}

macro_rules! atoms {
    ($($atom:ty: $kind:ident, $expected:literal;)*) => {$(
        impl Syntax for $atom {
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
    i32: Integer, "a 32-bit integer";
    u32: Integer, "an unsigned 32-bit integer";
    i64: Integer, "an integer";
    char: Character, "a character";
    String: Text, "a string";
    Symbol: Symbol, "a symbol";
    Name: Name, "a variable, such as `x#1`";
}

impl Syntax for bool {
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
        TermKind::List(self.iter().map(T::to_term).collect()).into()
    }

    fn from_term(term: &Term) -> Result<Vec<T>, Diagnostic> {
        match &term.kind {
            TermKind::List(items) => from_terms(items),
            _ => Err(unexpected(term, "a list")),
        }
    }

    fn inherit_span(&mut self, span: Span) {
        self.iter_mut().for_each(|item| item.inherit_span(span));
    }
}

/// Collecting into a `Result` would lose the length, and grow the vector step by step.
fn from_terms<T: Syntax>(terms: &[Term]) -> Result<Vec<T>, Diagnostic> {
    let mut items = Vec::with_capacity(terms.len());
    for term in terms {
        items.push(T::from_term(term)?);
    }
    Ok(items)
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
}

macro_rules! tuples {
    ($($length:literal: $($index:tt $item:ident),+;)*) => {$(
        impl<$($item: Syntax),+> Syntax for ($($item),+) {
            fn to_term(&self) -> Term {
                TermKind::List(vec![$(self.$index.to_term()),+]).into()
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
        TermKind::Form(head, _) => format!("`({head} ...)`"),
        TermKind::List(_) => "a list".to_owned(),
        _ => format!("`{term}`"),
    };
    Diagnostic::error(term.span, format!("expected {expected}, but found {found}"))
}

/// The term of a form.
#[inline]
pub fn form_term(span: Span, head: &'static str, fields: Vec<Term>) -> Term {
    Term { span, kind: TermKind::Form(keyword(head), fields) }
}

/// The fields of a form whose last is a list, which loses its brackets.
pub fn splice<const N: usize>(fields: [Term; N], last: &[impl Syntax]) -> Vec<Term> {
    fields.into_iter().chain(last.iter().map(Syntax::to_term)).collect()
}

/// The fields of a form that are still to be read.
pub struct Fields<'a> {
    form: &'a Term,
    remaining: std::slice::Iter<'a, Term>,
}

impl<'a> Fields<'a> {
    /// The name of `form`, if it is one, and its fields.
    #[inline]
    pub fn of(form: &'a Term) -> (Option<&'static str>, Fields<'a>) {
        let head = match form.kind {
            TermKind::Form(head, _) => Some(head.as_str()),
            _ => None,
        };
        (head, Fields { form, remaining: form.children().iter() })
    }

    /// Reads the field called `name`.
    pub fn one<T: Syntax>(&mut self, name: &str) -> Result<T, Diagnostic> {
        T::from_term(self.next_term(name)?)
    }

    #[inline]
    fn next_term(&mut self, name: &str) -> Result<&'a Term, Diagnostic> {
        let missing = || Diagnostic::error(self.form.span, format!("this form lacks its `{name}`"));
        self.remaining.next().ok_or_else(missing)
    }

    /// Reads a spliced list.
    pub fn rest<T: Syntax>(&mut self) -> Result<Vec<T>, Diagnostic> {
        from_terms(std::mem::take(&mut self.remaining).as_slice())
    }

    /// Checks that nothing is left.
    #[inline]
    pub fn finish(mut self) -> Result<(), Diagnostic> {
        self.remaining.next().map_or(Ok(()), |surplus| Err(unexpected(surplus, "`)`")))
    }
}
