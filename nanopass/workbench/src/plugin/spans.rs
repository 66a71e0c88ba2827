//! IR text has no spans. This guesses them for a plug-in's answer, from the program that it was given.

use nanopass::{AnyIr, Span, Term, TermKind};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::VecDeque;
use std::hash::BuildHasher;

/// The spans of the parts of a program that a plug-in was given, by a hash of what they look like.
/// Each can be claimed once, by a part of its answer that looks the same.
#[derive(Default)]
pub struct Unclaimed(FxHashMap<u64, VecDeque<Span>>);

impl Unclaimed {
    /// Adds the span of an old part.
    pub fn offer(&mut self, look: u64, span: Span) {
        self.0.entry(look).or_default().push_back(span);
    }

    /// Takes the first span that is left for this look.
    pub fn claim(&mut self, look: u64) -> Option<Span> {
        self.0.get_mut(&look)?.pop_front()
    }
}

/// Gives the nodes of `new` the spans of those of `old` that look the same, if both are trees.
pub(super) fn in_tree(old: &AnyIr, new: &AnyIr) -> Option<AnyIr> {
    let kind = new.kind();
    let (mut old, mut new) = (old.as_tree()?, new.as_tree()?);
    let (mut by_whole, mut by_heading) = (Unclaimed::default(), Unclaimed::default());
    each_form(&mut old, &mut |span, whole, heading| {
        by_whole.offer(whole, *span);
        heading.into_iter().for_each(|heading| by_heading.offer(heading, *span));
    });
    each_form(&mut new, &mut |span, whole, heading| {
        let similar = heading.and_then(|heading| by_heading.claim(heading));
        *span = by_whole.claim(whole).or(similar).unwrap_or(Span::NONE);
    });
    inherit(&mut new, Span::NONE);
    kind.build(&new)
}

/// Calls `action` on the span of each form, with a hash of the whole form and one of its heading:
/// its name and its atoms, if it has any. A function keeps that when its body changes.
fn each_form(term: &mut Term, action: &mut impl FnMut(&mut Span, u64, Option<u64>)) -> u64 {
    let (head, children) = match &mut term.kind {
        TermKind::Form(head, children) => (Some(*head), children),
        TermKind::List(children) => (None, children),
        atom => return FxBuildHasher.hash_one(format!("{atom:?}")),
    };
    let hashes: Vec<u64> = children.iter_mut().map(|child| each_form(child, action)).collect();
    let whole = FxBuildHasher.hash_one((head, &hashes));
    if head.is_some() {
        let atoms = children.iter().zip(hashes).filter(|(child, _)| is_atom(child));
        let atoms: Vec<u64> = atoms.map(|(_, hash)| hash).collect();
        let heading = (!atoms.is_empty()).then(|| FxBuildHasher.hash_one((head, atoms)));
        action(&mut term.span, whole, heading);
    }
    whole
}

fn is_atom(term: &Term) -> bool {
    !matches!(term.kind, TermKind::Form(..) | TermKind::List(_))
}

fn inherit(term: &mut Term, outer: Span) {
    term.span = term.span.or(outer);
    if let TermKind::Form(_, children) | TermKind::List(children) = &mut term.kind {
        children.iter_mut().for_each(|child| inherit(child, term.span));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nanopass::{FileId, Ir};

    mod tiny {
        nanopass::language! {
            tiny;
            use nanopass::Symbol;
            struct Program { name: Symbol, body: Expr }
            enum Expr { Return { value: i32 }, Block { items: Vec<Expr> } }
        }
    }

    #[test]
    fn a_wrapped_term_keeps_its_span_and_new_ones_get_the_enclosing_one() {
        let parse = |text, file| AnyIr::new(tiny::Program::parse(text, file).unwrap());
        let old = "(program f (return 1))";
        let new = parse("(program f (block (return 2) (return 1)))", Span::NONE.file);
        let new = in_tree(&parse(old, FileId(0)), &new).unwrap().as_tree().unwrap();
        let items = new.children()[1].children().iter();
        let origins: Vec<_> = items.map(|item| &old[item.span.bytes()]).collect();
        assert_eq!(origins, [old, "(return 1)"]);
    }
}
