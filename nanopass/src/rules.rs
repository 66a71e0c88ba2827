//! What the code that `#[pass]` and `build!` generate relies on.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};

/// An extra result of a translation. The generated cases combine those of a node's children, from
/// left to right, starting with the default.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is an extra result, but it is not known how to combine two",
    note = "use a standard collection, a `bool` or a `usize`, or implement `nanopass::Combine`"
)]
pub trait Combine: Default {
    /// Adds the result of a later child.
    fn combine(&mut self, later: Self);
}

macro_rules! collections {
    ($([$($parameter:tt)*] $collection:ty;)*) => {$(
        impl<$($parameter)*> Combine for $collection {
            fn combine(&mut self, later: Self) {
                if self.is_empty() { *self = later } else { self.extend(later) }
            }
        }
    )*};
}

collections! {
    [T] Vec<T>;
    [T] VecDeque<T>;
    [T: Ord] BTreeSet<T>;
    [K: Ord, V] BTreeMap<K, V>;
    [T: Eq + Hash, S: BuildHasher + Default] HashSet<T, S>;
    [K: Eq + Hash, V, S: BuildHasher + Default] HashMap<K, V, S>;
}

/// Whether any child's is true.
impl Combine for bool {
    fn combine(&mut self, later: bool) {
        *self |= later;
    }
}

/// The sum.
impl Combine for usize {
    fn combine(&mut self, later: usize) {
        *self += later;
    }
}

/// The first that there is.
impl<T> Combine for Option<T> {
    fn combine(&mut self, later: Option<T>) {
        *self = self.take().or(later);
    }
}

/// The result of no children.
pub fn nothing<T: Combine>() -> T {
    T::default()
}

/// What stands in a template where a terminal belongs.
#[inline]
pub fn terminal<T>(value: impl Into<T>) -> T {
    value.into()
}

/// What may stand in a template where a `Node` belongs: one of those, a node of a nonterminal that
/// it includes, or the terminal of one of its bare forms.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot stand in a template where a `{Node}` belongs",
    note = "a node can, and so can the value of one of its `#[bare]` forms"
)]
pub trait Fill<Node> {
    /// The node.
    fn fill(self) -> Node;
}

impl<Node> Fill<Node> for Node {
    #[inline]
    fn fill(self) -> Node {
        self
    }
}

/// Holds only between equal types. It exists for its message.
#[diagnostic::on_unimplemented(
    message = "this parameter is a `{Parameter}`, but its field arrives as a `{Self}`",
    label = "should be `{Self}`",
    note = "a field arrives translated, unless its type is written with the source language's module"
)]
pub trait ArrivesAs<Parameter> {
    /// Itself.
    fn arrive(self) -> Parameter;
}

#[diagnostic::do_not_recommend]
impl<T> ArrivesAs<T> for T {
    #[inline(always)]
    fn arrive(self) -> T {
        self
    }
}

/// Holds only between equal types. It exists for its message.
#[diagnostic::on_unimplemented(
    message = "this rule gives a `{Self}`, but its form must become a `{Wanted}`",
    label = "should be `{Wanted}`"
)]
pub trait Becomes<Wanted> {
    /// Itself.
    fn become_(self) -> Wanted;
}

#[diagnostic::do_not_recommend]
impl<T> Becomes<T> for T {
    #[inline(always)]
    fn become_(self) -> T {
        self
    }
}

/// What a rule may give where several nodes can be spliced.
#[diagnostic::on_unimplemented(
    message = "this rule gives a `{Self}`, but its form must become any number of `{Node}`",
    label = "should be one of those, or a `Vec`, an array or an `Option` of them"
)]
pub trait Several<Node> {
    /// The nodes.
    fn several(self) -> Vec<Node>;
}

macro_rules! several {
    ($([$($parameter:tt)*] $holder:ty => $convert:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameter)*> Several<N> for $holder {
            fn several(self) -> Vec<N> {
                $convert(self)
            }
        }
    )*};
}

several! {
    [N] N => |node| vec![node];
    [N] Vec<N> => std::convert::identity;
    [N] Option<N> => Vec::from_iter;
    [N, const COUNT: usize] [N; COUNT] => Vec::from;
}

/// `Default`, under a name that exists for its message.
#[diagnostic::on_unimplemented(
    message = "this argument has to start somewhere, but `{Self}` has no default",
    note = "write a rule for the form above it, which takes the field untranslated and passes a value"
)]
pub trait Initial {
    /// The default.
    fn initial() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Initial for T {
    fn initial() -> T {
        T::default()
    }
}
