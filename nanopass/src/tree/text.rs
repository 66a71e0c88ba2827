//! Between nodes and terms.

use super::build::{Assemble, Fields, Origin, build};
use super::{Part, Tree, View};
use crate::grammar::{Form, Nonterminal};
use crate::stack::one_level;
use crate::symbol::keyword;
use crate::syntax::unexpected;
use crate::term::HEADLESS;
use crate::{Diagnostic, Syntax, Term, TermKind};
use std::fmt;

/// [`Syntax::to_term`] for a node.
pub fn term_of(node: &dyn Tree) -> Term {
    Writer { spell: &mut |terminal| terminal.term(), has_labels: false }.node(node)
}

/// `Display` for a node. The alternate format leaves out the labels.
pub fn display(node: &dyn Tree, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let has_labels = !f.alternate();
    let term = Writer { spell: &mut |terminal| terminal.term(), has_labels }.node(node);
    term.print(has_labels, f)
}

/// The term of `part`, in which `spell` writes the terminals.
pub(crate) fn term_with(part: &dyn Part, spell: &mut dyn FnMut(&dyn Part) -> Term) -> Term {
    Writer { spell, has_labels: false }.part(part)
}

struct Writer<'a> {
    spell: &'a mut dyn FnMut(&dyn Part) -> Term,
    has_labels: bool,
}

impl Writer<'_> {
    fn part(&mut self, part: &dyn Part) -> Term {
        match part.look() {
            View::Terminal => (self.spell)(part),
            View::Node(node) => self.node(node),
            View::List(items) | View::Tuple(items) => {
                TermKind::List(items.iter().map(|item| self.part(item)).collect()).into()
            }
        }
    }

    fn node(&mut self, node: &dyn Tree) -> Term {
        let (form, span) = (node.form(), node.origin());
        if form.is_transparent() {
            return Term { span, ..(self.spell)(node.field(0)) };
        }
        let mut fields = one_level(|| self.fields(node));
        if form.bare {
            let nameless = Term { span, ..Term::headless(fields) };
            // A variable called `if` can stand first, and then the form needs its name after all.
            if select(node.nonterminal(), &nameless) == Some((node.form_index(), false)) {
                return nameless;
            }
            fields = nameless.into_items();
        }
        Term { span, kind: TermKind::Form(keyword(form.name), fields) }
    }

    fn fields(&mut self, node: &dyn Tree) -> Vec<Term> {
        let fields = node.form().fields;
        let mut terms = Vec::with_capacity(fields.len());
        for (index, field) in fields.iter().enumerate() {
            let value = node.field(index);
            match field.is_spliced().then(|| value.look()) {
                Some(View::List(items)) => terms.extend(items.iter().map(|item| self.part(item))),
                _ if field.is_labelled && self.has_labels => {
                    terms.push(self.part(value).labelled(field.name));
                }
                _ => terms.push(self.part(value)),
            }
        }
        terms
    }
}

/// [`Syntax::from_term`] for a node.
pub fn from_term<N: Assemble>(term: &Term) -> Result<N, Diagnostic> {
    build(Origin::Term(term))
}

/// Whether `term` reads as a `T`.
pub fn is_a<T: Syntax>(term: &Term) -> bool {
    T::try_from_term(term).is_some()
}

pub(super) fn open<'a>(
    nonterminal: &'static Nonterminal,
    term: &'a Term,
) -> Result<Fields<'a>, Diagnostic> {
    let Some((index, is_named)) = select(nonterminal, term) else {
        let named = nonterminal.forms.iter().filter(|form| !form.is_transparent());
        let names: Vec<_> = named.map(|form| form.name).collect();
        let expected = format!("a form of {} ({})", nonterminal.name, names.join(", "));
        return Err(unexpected(term, &expected));
    };
    let form = &nonterminal.forms[index];
    Ok(match (form.is_transparent(), is_named) {
        (true, _) => Fields::of_terms(form, index, term, None, std::slice::from_ref(term)),
        (_, true) => Fields::of_terms(form, index, term, None, term.children()),
        (_, false) => Fields::of_terms(form, index, term, head_of(term), term.children()),
    })
}

/// The position of the form that `term` is written as, and whether it starts with that form's name.
fn select(nonterminal: &Nonterminal, term: &Term) -> Option<(usize, bool)> {
    let find = |test: &dyn Fn(&Form) -> bool| nonterminal.forms.iter().position(test);
    let starts = |form: &Form, first: &Term| form.starts_with.is_none_or(|is_it| is_it(first));
    let transparent = || find(&|form| form.is_transparent() && starts(form, term));
    let TermKind::Form(head, items) = &term.kind else { return Some((transparent()?, false)) };
    let is_named = |form: &Form| form.name == head.as_str() && !form.is_transparent();
    if let Some(index) = nonterminal.forms.iter().position(is_named) {
        return Some((index, true));
    }
    let headless = || {
        let head = head_of(term);
        let first = head.as_ref().or(items.first()).filter(|_| term.as_numeral().is_none())?;
        find(&|form| form.bare && !form.is_transparent() && starts(form, first))
    };
    Some((transparent().or_else(headless)?, false))
}

/// The symbol that a form starts with, as a term of its own.
fn head_of(term: &Term) -> Option<Term> {
    match term.kind {
        TermKind::Form(head, _) if head != HEADLESS => {
            Some(Term { span: term.span, kind: TermKind::Symbol(head) })
        }
        _ => None,
    }
}
