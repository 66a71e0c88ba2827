//! Builds a node, from terms or from a node of another language.
//!
//! What is generic here is compiled for each of a compiler's hundreds of nonterminals. To keep the
//! build short, it does as little as it can, is not inlined, and leaves errors in the [`Fields`].

use super::{Part, Tree, View, list, text};
use crate::grammar::{Field, Form, Nonterminal};
use crate::stack::one_level;
use crate::syntax::unexpected;
use crate::{Diagnostic, Span, Syntax, Term, TermKind};
use std::any::Any;
use std::cell::Cell;
use std::ptr;

/// A node that can be put together field by field.
pub trait Assemble: Syntax {
    /// Its type, as data.
    const NONTERMINAL: &'static Nonterminal;

    /// Takes the fields of the form at [`Fields::form_index`], in order, unless one is wrong.
    fn assemble(fields: &mut Fields) -> Option<Self>;
}

/// Converts a tree to a language that has all of its forms, such as a union. Spans are kept.
///
/// Forms and fields are matched by their names in Rust, and a list or an option that the tree lacks
/// is empty. If the names do not match, the text decides, as in [`embed`](crate::embed).
pub fn widen<Wider: Syntax>(tree: &impl Syntax) -> Result<Wider, Diagnostic> {
    widen_part(tree)
}

#[inline(never)]
fn widen_part<Wider: Syntax>(tree: &dyn Part) -> Result<Wider, Diagnostic> {
    Wider::widened(tree).or_else(|error| Wider::from_term(&tree.term()).map_err(|_| error))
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
    /// Why the last field could not be read.
    error: Option<Diagnostic>,
}

enum Source<'a> {
    Terms { first: Option<Term>, rest: &'a [Term] },
    Node(&'a dyn Tree, &'static Form),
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
        Fields { form_index, span: whole.span, form, taken: 0, source, error: None }
    }

    /// Reads one field.
    #[inline(never)]
    pub fn one<T: Syntax + Clone + 'static>(&mut self) -> Option<T> {
        let result = match self.advance() {
            Next::Term(term) => T::from_term(term),
            Next::Value(value) => match (value as &dyn Any).downcast_ref::<T>() {
                Some(same) => return Some(same.clone()),
                None => T::widened(value),
            },
            Next::Lacking if let Some(empty) = T::lacking() => return Some(empty),
            Next::Lacking | Next::End => Err(self.lacks()),
        };
        result.map_err(|error| self.fail(error)).ok()
    }

    /// Reads a list that is written without its brackets.
    #[inline(never)]
    pub fn rest<T: Syntax + Clone + 'static>(&mut self) -> Option<Vec<T>> {
        let Source::Terms { rest, .. } = &mut self.source else { return self.one() };
        list::from_terms(std::mem::take(rest)).map_err(|error| self.fail(error)).ok()
    }

    fn advance(&mut self) -> Next<'_> {
        let Field { name, is_labelled, .. } = self.form.fields[self.taken];
        self.taken += 1;
        if let (true, Source::Terms { rest, .. }) = (is_labelled, &mut self.source)
            && let [Term { kind: TermKind::Symbol(label), .. }, after @ ..] = *rest
            && label.as_str().strip_suffix(':') == Some(name)
        {
            *rest = after;
        }
        match &mut self.source {
            Source::Terms { first: Some(first), .. } if self.taken == 1 => Next::Term(first),
            Source::Terms { rest, .. } => rest.split_off_first().map_or(Next::End, Next::Term),
            Source::Node(node, original) => {
                let is_it = |field: &Field| ptr::eq(field.name, name) || field.name == name;
                // The two forms nearly always list their fields alike.
                let fields = original.fields;
                let same = Some(self.taken - 1).filter(|&at| fields.get(at).is_some_and(is_it));
                let position = same.or_else(|| fields.iter().position(is_it));
                position.map_or(Next::Lacking, |index| Next::Value(node.field(index)))
            }
        }
    }

    #[cold]
    fn lacks(&self) -> Diagnostic {
        let field = self.form.fields[self.taken - 1].name;
        Diagnostic::error(self.span, format!("this form lacks its `{field}`"))
    }

    #[cold]
    fn fail(&mut self, error: Diagnostic) {
        self.error = Some(error);
    }

    /// Checks that all went well, and that nothing is left.
    fn finish(self) -> Result<(), Diagnostic> {
        match (self.error, self.source) {
            (Some(error), _) => Err(error),
            (None, Source::Terms { rest: [surplus, ..], .. }) => Err(unexpected(surplus, "`)`")),
            (None, _) => Ok(()),
        }
    }
}

enum Next<'a> {
    Term(&'a Term),
    Value(&'a dyn super::Value),
    /// The node of the other language has no such field.
    Lacking,
    /// There are no more terms.
    End,
}

/// What a node is built from.
pub(super) enum Origin<'a> {
    Term(&'a Term),
    Part(&'a dyn Part),
}

/// Room for a node of any type.
trait Slot {
    fn fill(&mut self, fields: &mut Fields);
}

impl<N: Assemble> Slot for Option<N> {
    fn fill(&mut self, fields: &mut Fields) {
        *self = N::assemble(fields);
    }
}

#[inline(never)]
pub(super) fn build<N: Assemble>(origin: Origin) -> Result<N, Diagnostic> {
    let mut node = None;
    build_in(&mut node, N::NONTERMINAL, origin)?;
    Ok(node.expect("a field that cannot be read leaves an error"))
}

fn build_in(
    slot: &mut dyn Slot,
    nonterminal: &'static Nonterminal,
    origin: Origin,
) -> Result<(), Diagnostic> {
    one_level(|| {
        let mut fields = match origin {
            Origin::Term(term) => text::open(nonterminal, term)?,
            Origin::Part(part) => match part.look() {
                View::Node(node) => open(nonterminal, node)?,
                _ => return build_in(slot, nonterminal, Origin::Term(&part.term())),
            },
        };
        slot.fill(&mut fields);
        fields.finish()
    })
}

/// [`Syntax::widened`] for a node.
pub fn widen_node<N: Assemble>(source: &dyn Part) -> Result<N, Diagnostic> {
    build(Origin::Part(source))
}

fn open<'a>(target: &'static Nonterminal, node: &'a dyn Tree) -> Result<Fields<'a>, Diagnostic> {
    let (original, span) = (node.form(), node.origin());
    match twin(original, target, target.is_struct && node.nonterminal().is_struct) {
        Some(form_index) => {
            let form = &target.forms[form_index];
            Ok(Fields {
                form_index,
                span,
                form,
                taken: 0,
                source: Source::Node(node, original),
                error: None,
            })
        }
        None => Err(Diagnostic::error(span, format!("{} has no form {original}", target.name))),
    }
}

/// The position of the form in `target` that has the name and the fields of `original`. Every node
/// that is widened asks, so the answer is remembered by the addresses of the two.
fn twin(original: &'static Form, target: &'static Nonterminal, are_structs: bool) -> Option<usize> {
    const SLOTS: usize = 509;
    type Answer = Cell<Option<((usize, usize, bool), usize)>>;
    thread_local!(static RECENT: [Answer; SLOTS] = const { [const { Cell::new(None) }; SLOTS] });

    let has_all_fields = |form: &Form| {
        original.fields.iter().all(|old| form.fields.iter().any(|new| new.name == old.name))
    };
    let is_twin =
        |form: &Form| (are_structs || form.variant == original.variant) && has_all_fields(form);
    let key = (ptr::from_ref(original).addr(), ptr::from_ref(target).addr(), are_structs);
    RECENT.with(|recent| {
        let answer = &recent[key.0 % SLOTS];
        if answer.get().is_none_or(|(known, _)| known != key) {
            answer.set(Some((key, target.forms.iter().position(is_twin)?)));
        }
        answer.get().map(|(_, position)| position)
    })
}

/// The items of `source`, which must be a tuple of this `length`.
pub(crate) fn widen_tuple(
    source: &dyn Part,
    length: usize,
) -> Result<&dyn super::Items, Diagnostic> {
    match source.look() {
        View::Tuple(items) if items.count() == length => Ok(items),
        _ => Err(unexpected(&TermKind::Absent.into(), "a tuple")),
    }
}
