//! What several passes on Spine need.

use indexmap::IndexSet;
use nanopass::{Name, Span};
use splc_irs::cps::spine::{Atom, AtomForm, Term, TermForm};

/// The variable that `atom` is, unless it is a constant.
pub(super) fn variable(atom: &Atom) -> Option<Name> {
    match *atom.form {
        AtomForm::Local { name } => Some(name),
        _ => None,
    }
}

/// What a closure that uses `atoms` must capture: the variables among them, each once.
pub(super) fn captures_for(atoms: impl IntoIterator<Item = Atom>) -> Vec<Name> {
    let variables = atoms.into_iter().filter_map(|atom| variable(&atom));
    IndexSet::<Name>::from_iter(variables).into_iter().collect()
}

/// The continuation that `body` hands exactly `parameters` on to, if that is all it does.
pub(super) fn forwards_to(parameters: &[Name], body: &Term) -> Option<Name> {
    let TermForm::Cont { continuation, arguments } = &*body.form else { return None };
    arguments.iter().map(variable).eq(parameters.iter().copied().map(Some)).then_some(*continuation)
}

/// Takes `term` out of the tree that it stands in. Something must be put back.
pub(super) fn take(term: &mut Term) -> Term {
    std::mem::replace(term, Term::cont(Name::fresh("nowhere"), Vec::new()).at(Span::NONE))
}
