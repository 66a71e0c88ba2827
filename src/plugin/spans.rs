//! IR text has no spans. This guesses them for a plug-in's answer, from the program that it was given.

use nanopass::{AnyIr, Span, Term, TermKind};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::ssa;
use std::collections::VecDeque;
use std::hash::BuildHasher;

/// Gives the parts of `new` the spans of the parts of `old` that look the same.
pub fn restore(old: &AnyIr, new: AnyIr) -> AnyIr {
    in_ssa(old, &new).or_else(|| in_tree(old, &new)).unwrap_or(new)
}

/// For each look, the spans of the old parts that have it and are still unclaimed, in order.
#[derive(Default)]
struct Unclaimed(FxHashMap<u64, VecDeque<Span>>);

impl Unclaimed {
    fn offer(&mut self, look: u64, span: Span) {
        self.0.entry(look).or_default().push_back(span);
    }

    fn claim(&mut self, look: u64) -> Option<Span> {
        self.0.get_mut(&look)?.pop_front()
    }
}

fn in_tree(old: &AnyIr, new: &AnyIr) -> Option<AnyIr> {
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

fn in_ssa(old: &AnyIr, new: &AnyIr) -> Option<AnyIr> {
    let old = old.downcast_ref::<ssa::Program>()?;
    let mut new = new.downcast_ref::<ssa::Program>()?.clone();
    for (name, function) in &mut new.functions {
        let mut unclaimed = Unclaimed::default();
        if let Some(old) = old.functions.get(name) {
            each_instruction(&mut old.clone(), |span, look| unclaimed.offer(look, *span));
        }
        let mut latest = Span::NONE;
        each_instruction(function, |span, look| {
            latest = unclaimed.claim(look).unwrap_or(latest);
            *span = latest;
        });
    }
    Some(AnyIr::new(new))
}

/// Calls `action` on each span, with a hash of the operation and its constant operands.
fn each_instruction(function: &mut ssa::Function, mut action: impl FnMut(&mut Span, u64)) {
    let look = |operation, operands: &ssa::Operands| {
        let constants: Vec<_> = operands.iter().filter(|each| each.value().is_none()).collect();
        FxBuildHasher.hash_one((operation, constants))
    };
    for &block in ssa::Flow::of(function).order() {
        for value in function.blocks[block].instructions.clone() {
            let instruction = function.instruction_mut(value);
            action(&mut instruction.span, look(instruction.operation, &instruction.operands));
        }
        if let ssa::Terminator::TailCall(operands, span) = &mut function.blocks[block].terminator {
            action(span, look(splc_irs::Operation::Call, operands));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nanopass::FileId;
    use nanopass::Ir;
    use splc_irs::middle;

    /// The restored form of `new`, as if a plug-in had given it for `old`.
    fn restored<T: Ir>(old: &str, new: &str) -> T {
        let parse = |text, file| AnyIr::new(T::parse(text, file).unwrap());
        restore(&parse(old, FileId(0)), parse(new, Span::NONE.file)).downcast().unwrap()
    }

    #[test]
    fn a_wrapped_term_keeps_its_span_and_new_ones_get_the_function_s() {
        let program = |body| format!("(program (statics [] [] [] []) (function f user [] {body}))");
        let old = program("(return 1)");
        let new: middle::core::Program = restored(&old, &program("(block (return 2) (return 1))"));
        let middle::core::ExprForm::Block { items } = &*new.functions[0].body.form else {
            panic!()
        };
        assert_eq!(&old[new.functions[0].span.bytes()], "(function f user [] (return 1))");
        assert_eq!(items[0].span, new.functions[0].span);
        assert_eq!(&old[items[1].span.bytes()], "(return 1)");
    }

    #[test]
    fn an_instruction_keeps_its_span_when_others_come_before_it() {
        let program =
            |body| format!("(statics [] [] [] []) user function f {{ b0:\n{body}\nreturn 0 }}");
        let old = program("print-int 1\nprint-int 2");
        let new: ssa::Program = restored(&old, &program("print-int 3\nprint-int 2"));
        let spans: Vec<_> = new.functions[0].instructions().map(|(_, each)| each.span).collect();
        assert!(spans[0].is_none());
        assert_eq!(spans[1].bytes().start, old.find("print-int 2").unwrap());
    }
}
