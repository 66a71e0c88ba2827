//! Between lists and terms. As in `build`, the loops are not compiled again for each type of item.

use super::build::Origin;
use super::{Items, Part, View};
use crate::syntax::unexpected;
use crate::{Diagnostic, Syntax, Term, TermKind};

/// [`Syntax::to_term`] for a list or a tuple.
pub(crate) fn to_term(items: &dyn Items) -> Term {
    TermKind::List(items.iter().map(Part::term).collect()).into()
}

/// [`Syntax::from_term`] for a `Vec`.
pub(crate) fn from_term<T: Syntax>(term: &Term) -> Result<Vec<T>, Diagnostic> {
    from_terms(terms_in(term)?)
}

pub(super) fn from_terms<T: Syntax>(terms: &[Term]) -> Result<Vec<T>, Diagnostic> {
    collect(Source::Terms(terms))
}

/// [`Syntax::widened`] for a `Vec`.
pub(crate) fn widen<T: Syntax>(source: &dyn Part) -> Result<Vec<T>, Diagnostic> {
    collect(Source::Part(source))
}

enum Source<'a> {
    Terms(&'a [Term]),
    Part(&'a dyn Part),
}

/// A `Vec` of any type.
trait Growing {
    fn make_room(&mut self, count: usize);
    fn add(&mut self, item: Origin) -> Result<(), Diagnostic>;
}

impl<T: Syntax> Growing for Vec<T> {
    fn make_room(&mut self, count: usize) {
        self.reserve_exact(count);
    }

    fn add(&mut self, item: Origin) -> Result<(), Diagnostic> {
        let item = match item {
            Origin::Term(term) => T::from_term(term),
            Origin::Part(part) => T::widened(part),
        };
        item.map(|item| self.push(item))
    }
}

#[inline(never)]
fn collect<T: Syntax>(source: Source) -> Result<Vec<T>, Diagnostic> {
    let mut list = Vec::new();
    fill(&mut list, source)?;
    Ok(list)
}

fn fill(list: &mut dyn Growing, source: Source) -> Result<(), Diagnostic> {
    match source {
        Source::Terms(terms) => {
            list.make_room(terms.len());
            terms.iter().try_for_each(|term| list.add(Origin::Term(term)))
        }
        Source::Part(part) if let View::List(items) = part.look() => {
            list.make_room(items.count());
            items.iter().try_for_each(|item| list.add(Origin::Part(item)))
        }
        Source::Part(other) => fill(list, Source::Terms(terms_in(&other.term())?)),
    }
}

fn terms_in(term: &Term) -> Result<&[Term], Diagnostic> {
    match &term.kind {
        TermKind::List(items) => Ok(items),
        _ => Err(unexpected(term, "a list")),
    }
}
