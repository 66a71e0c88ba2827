//! A typed tree, seen without its types.
//!
//! For each nonterminal, `language!` generates little more than "which form is this, and what is its
//! n-th field?". Printing, reading, comparing, converting and scoping are then written once, against
//! the traits here, and not again for each language.

pub(crate) mod list;

mod build;
mod compare;
mod once;
mod text;

pub(crate) use build::widen_tuple;
pub use build::{Assemble, Fields, widen, widen_node};
pub(crate) use compare::print_alike;
pub use compare::{equal, hash, size};
pub(crate) use once::examining;
pub use once::widen_once;
pub(crate) use text::term_with;
pub use text::{display, from_term, is_a, term_of};

use crate::grammar::{Form, Nonterminal};
use crate::{Diagnostic, Span, Syntax, Term};
use std::any::Any;

/// What reading or checking a tree gives.
pub type Read<T> = Result<T, Diagnostic>;

/// A node of any language.
pub trait Tree: Any {
    /// Its type, as data.
    fn nonterminal(&self) -> &'static Nonterminal;

    /// The position of its form in [`Nonterminal::forms`].
    fn form_index(&self) -> usize;

    /// Where it comes from.
    fn origin(&self) -> Span;

    /// The field at this position of its form.
    fn field(&self, index: usize) -> &dyn Value;

    /// The same, to be changed. Only a node that can hold variables is asked.
    fn field_mut(&mut self, _index: usize) -> &mut dyn Part {
        no_such_field()
    }
}

impl dyn Tree {
    /// Its form, as data.
    pub fn form(&self) -> &'static Form {
        &self.nonterminal().forms[self.form_index()]
    }
}

/// A list or a tuple.
pub trait Items {
    /// How many there are.
    fn count(&self) -> usize;

    /// The one at this position.
    fn item(&self, index: usize) -> &dyn Part;

    /// The same, to be changed.
    fn item_mut(&mut self, index: usize) -> &mut dyn Part;
}

impl<'a> dyn Items + 'a {
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &dyn Part> {
        (0..self.count()).map(|index| self.item(index))
    }
}

/// What a [`Part`] is. An option looks like what it holds, and `None` is a terminal.
pub enum View<'a> {
    /// It has no parts.
    Terminal,
    /// A node.
    Node(&'a dyn Tree),
    /// A `Vec`.
    List(&'a dyn Items),
    /// A pair or a triple.
    Tuple(&'a dyn Items),
}

/// [`View`], for changing the variables in a part.
pub enum ViewMut<'a> {
    /// It has no parts.
    Terminal,
    /// A node.
    Node(&'a mut dyn Tree),
    /// A list or a tuple.
    Items(&'a mut dyn Items),
}

/// The share of [`Syntax`] that works behind a pointer.
pub trait Part {
    /// See [`Syntax::to_term`].
    fn term(&self) -> Term;

    /// What it is.
    fn look(&self) -> View<'_>;

    /// What it is, to be changed.
    fn look_mut(&mut self) -> ViewMut<'_>;

    /// Replaces it by what `term` reads as, and says whether that was possible.
    fn assign(&mut self, term: &Term) -> bool;
}

impl<T: Syntax> Part for T {
    fn term(&self) -> Term {
        self.to_term()
    }

    fn look(&self) -> View<'_> {
        self.view()
    }

    fn look_mut(&mut self) -> ViewMut<'_> {
        self.view_mut()
    }

    fn assign(&mut self, term: &Term) -> bool {
        self.assign_name(term)
    }
}

/// A whole field, whose type can be asked for.
pub trait Value: Part + Any {}

impl<T: Syntax + 'static> Value for T {}

/// Tells a terminal from all others in a tree, for as long as that does not move.
pub(crate) fn address(terminal: &dyn Part) -> usize {
    std::ptr::from_ref(terminal).addr()
}

/// Ends the arms of generated code that the framework never asks for.
#[cold]
pub fn no_such_field() -> ! {
    unreachable!("the grammar has no such form or field")
}
