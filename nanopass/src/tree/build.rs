//! Builds a node, from terms or from a node of another language.

use super::{Part, Tree, View};
use crate::grammar::{Field, Form, Nonterminal};
use crate::stack::one_level;
use crate::syntax::{from_terms, unexpected};
use crate::{Diagnostic, Span, Syntax, Term, TermKind, embed};
use std::any::Any;

/// A node that can be put together field by field.
pub trait Assemble: Syntax {
    /// Its type, as data.
    const NONTERMINAL: &'static Nonterminal;

    /// Takes the fields of the form at [`Fields::form_index`], in order.
    fn assemble(fields: &mut Fields) -> Result<Self, Diagnostic>;
}

/// Converts a tree to a language that has all of its forms, such as a union. Spans are kept.
///
/// Forms and fields are matched by their names in Rust, and a list or an option that the tree lacks
/// is empty. If the names do not match, the text decides, as in [`embed`].
pub fn widen<Wider: Syntax>(tree: &impl Syntax) -> Result<Wider, Diagnostic> {
    Wider::widened(tree).or_else(|error| embed(tree).map_err(|_| error))
}

/// The fields of a form that are still to be read.
pub struct Fields<'a> {
    /// The position of the form in its nonterminal.
    pub form_index: usize,
    /// The span of the node.
    pub span: Span,
    form: &'static Form,
    taken: usize,
    source: Source<'a>,
}

enum Source<'a> {
    Terms { first: Option<Term>, rest: &'a [Term] },
    Node(&'a dyn Tree),
}

impl<'a> Fields<'a> {
    pub(super) fn of_terms(
        form: &'static Form,
        form_index: usize,
        whole: &Term,
        first: Option<Term>,
        rest: &'a [Term],
    ) -> Fields<'a> {
        let source = Source::Terms { first, rest };
        Fields { form_index, span: whole.span, form, taken: 0, source }
    }

    /// Reads one field.
    #[inline(never)]
    pub fn one<T: Syntax + Clone + 'static>(&mut self) -> Result<T, Diagnostic> {
        match self.advance()? {
            Next::Owned(term) => T::from_term(&term),
            Next::Term(term) => T::from_term(term),
            Next::Value(value) => match (value as &dyn Any).downcast_ref::<T>() {
                Some(same) => Ok(same.clone()),
                None => T::widened(value),
            },
            Next::Lacking(name) => T::lacking().ok_or_else(|| lacks(self.span, name)),
        }
    }

    /// Reads a list that is written without its brackets.
    #[inline(never)]
    pub fn rest<T: Syntax + Clone + 'static>(&mut self) -> Result<Vec<T>, Diagnostic> {
        match &mut self.source {
            Source::Terms { rest, .. } => from_terms(std::mem::take(rest)),
            Source::Node(_) => self.one(),
        }
    }

    fn advance(&mut self) -> Result<Next<'a>, Diagnostic> {
        let Field { name, is_labelled, .. } = self.form.fields[self.taken];
        self.taken += 1;
        if let (true, Source::Terms { rest, .. }) = (is_labelled, &mut self.source)
            && let [Term { kind: TermKind::Symbol(label), .. }, after @ ..] = *rest
            && label.as_str().strip_suffix(':') == Some(name)
        {
            *rest = after;
        }
        match &mut self.source {
            Source::Terms { first, rest } => match first.take() {
                Some(first) => Ok(Next::Owned(first)),
                None => {
                    rest.split_off_first().map(Next::Term).ok_or_else(|| lacks(self.span, name))
                }
            },
            Source::Node(node) => {
                let position = node.form().fields.iter().position(|field| field.name == name);
                Ok(position.map_or(Next::Lacking(name), |index| Next::Value(node.field(index))))
            }
        }
    }

    /// Checks that nothing is left.
    fn finish(&self) -> Result<(), Diagnostic> {
        match self.source {
            Source::Terms { rest: [surplus, ..], .. } => Err(unexpected(surplus, "`)`")),
            _ => Ok(()),
        }
    }
}

enum Next<'a> {
    Owned(Term),
    Term(&'a Term),
    Value(&'a dyn super::Value),
    Lacking(&'static str),
}

#[cold]
fn lacks(span: Span, field: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this form lacks its `{field}`"))
}

type Open<'a, 'source> = &'a dyn Fn() -> Result<Fields<'source>, Diagnostic>;
type Take<'a> = &'a mut dyn FnMut(&mut Fields) -> Result<(), Diagnostic>;

/// This is compiled for each nonterminal, so it leaves all that it can to [`read_fields`].
#[inline(never)]
pub(super) fn build<N: Assemble>(open: Open) -> Result<N, Diagnostic> {
    let mut node = None;
    read_fields(open, &mut |fields| N::assemble(fields).map(|built| node = Some(built)))?;
    Ok(node.expect("it has been assembled"))
}

fn read_fields(open: Open, take: Take) -> Result<(), Diagnostic> {
    one_level(|| {
        let mut fields = open()?;
        take(&mut fields)?;
        fields.finish()
    })
}

/// [`Syntax::widened`] for a node.
pub fn widen_node<N: Assemble>(source: &dyn Part) -> Result<N, Diagnostic> {
    match source.look() {
        View::Node(node) => build(&|| open(N::NONTERMINAL, node)),
        _ => N::from_term(&source.term()),
    }
}

fn open<'a>(target: &'static Nonterminal, node: &'a dyn Tree) -> Result<Fields<'a>, Diagnostic> {
    let (original, span) = (node.form(), node.origin());
    let are_structs = target.is_struct && node.nonterminal().is_struct;
    let has_all_fields = |form: &Form| {
        original.fields.iter().all(|old| form.fields.iter().any(|new| new.name == old.name))
    };
    let is_twin = |form: &Form| are_structs || form.variant == original.variant;
    match target.forms.iter().enumerate().find(|(_, form)| is_twin(form) && has_all_fields(form)) {
        Some((form_index, form)) => {
            Ok(Fields { form_index, span, form, taken: 0, source: Source::Node(node) })
        }
        None => Err(Diagnostic::error(span, format!("{} has no form {original}", target.name))),
    }
}

/// [`Syntax::widened`] for a `Vec`.
pub fn widen_items<T: Syntax>(source: &dyn Part) -> Result<Vec<T>, Diagnostic> {
    let View::List(items) = source.look() else { return Vec::from_term(&source.term()) };
    let mut widened = Vec::with_capacity(items.count());
    for item in items.iter() {
        widened.push(T::widened(item)?);
    }
    Ok(widened)
}

/// The items of `source`, which must be a tuple of this `length`.
pub fn widen_tuple(source: &dyn Part, length: usize) -> Result<&dyn super::Items, Diagnostic> {
    match source.look() {
        View::Tuple(items) if items.count() == length => Ok(items),
        _ => Err(unexpected(&TermKind::Absent.into(), "a tuple")),
    }
}
