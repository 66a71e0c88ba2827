//! Shrinks a tree. The edits know nothing of the grammar; one that spoils the program is skipped.

use super::valid;
use nanopass::{AnyIr, IrKind, Term, TermKind};
use proptest::strategy::ValueTree;

/// The smallest program that edits lead to from `program`, for as long as `still_fails` holds.
///
/// Every program that is tried is well scoped, and passes the verifier of `ir`.
pub fn shrink(ir: IrKind, program: Term, mut still_fails: impl FnMut(&AnyIr) -> bool) -> Term {
    nanopass::with_deep_stack(|| {
        let mut shrinker = Shrinker::new(ir, program);
        while let Some(candidate) = shrinker.advance() {
            if still_fails(&candidate) {
                shrinker.accept();
            }
        }
        shrinker.best
    })
}

/// Goes round the terms of a program, parents first, until no edit of any is accepted.
pub(super) struct Shrinker {
    ir: IrKind,
    best: Term,
    /// The edited program that is being tried.
    candidate: Option<Term>,
    /// The term that is being edited, in preorder, and what is still to be tried in its place.
    position: usize,
    replacements: Vec<Term>,
    /// How many terms have been started on since an edit was accepted.
    fruitless: usize,
}

impl Shrinker {
    pub(super) fn new(ir: IrKind, best: Term) -> Shrinker {
        let replacements = replacements(&best);
        Shrinker { ir, best, candidate: None, position: 0, replacements, fruitless: 0 }
    }

    /// Moves on to the next valid candidate.
    fn advance(&mut self) -> Option<AnyIr> {
        self.candidate = None;
        let size = self.best.size();
        while self.fruitless <= size {
            let Some(replacement) = self.replacements.pop() else {
                (self.position, self.fruitless) = ((self.position + 1) % size, self.fruitless + 1);
                self.replacements = replacements(at(&mut self.best, self.position));
                continue;
            };
            let mut candidate = self.best.clone();
            *at(&mut candidate, self.position) = replacement;
            if let Some(program) = valid(self.ir, &candidate) {
                self.candidate = Some(candidate);
                return Some(program);
            }
        }
        None
    }

    fn accept(&mut self) {
        if let Some(candidate) = self.candidate.take() {
            (self.best, self.fruitless) = (candidate, 0);
            self.replacements = replacements(at(&mut self.best, self.position));
        }
    }
}

impl ValueTree for Shrinker {
    type Value = Term;

    fn current(&self) -> Term {
        self.candidate.as_ref().unwrap_or(&self.best).clone()
    }

    fn simplify(&mut self) -> bool {
        self.accept();
        self.advance().is_some()
    }

    /// After the last candidate, the best program is the current one again.
    fn complicate(&mut self) -> bool {
        let was_trying = self.candidate.is_some();
        self.advance().is_some() || was_trying
    }
}

/// What may take the place of `term`, the boldest last. Each is smaller, so shrinking ends.
fn replacements(term: &Term) -> Vec<Term> {
    let with = |kind| Term { span: term.span, kind };
    match &term.kind {
        TermKind::Integer(0) => Vec::new(),
        &TermKind::Integer(value) => [value / 2, 0].map(|it| with(TermKind::Integer(it))).into(),
        TermKind::Text(text) if !text.is_empty() => vec![with(TermKind::Text(String::new()))],
        _ if term.as_numeral().is_some() => vec![with(TermKind::Integer(0))],
        TermKind::List(children) | TermKind::Form(_, children) => {
            let without = |dropped: usize| {
                let rest = [&children[..dropped], &children[dropped + 1..]].concat();
                with(match term.kind {
                    TermKind::Form(head, _) => TermKind::Form(head, rest),
                    _ => TermKind::List(rest),
                })
            };
            // A part may fit where the terms between it and the whole do not, as with a binding.
            let inner = children.iter().flat_map(Term::children);
            let innermost = inner.clone().flat_map(Term::children);
            let parts = innermost.chain(inner).chain(children).cloned();
            let atoms = [TermKind::Absent, TermKind::Integer(1), TermKind::Integer(0)].map(with);
            (0..children.len()).map(without).chain(parts).chain(atoms).collect()
        }
        _ => Vec::new(),
    }
}

/// The term that is `position` places on in preorder.
fn at(mut term: &mut Term, mut position: usize) -> &mut Term {
    while position > 0 {
        let (TermKind::List(children) | TermKind::Form(_, children)) = &mut term.kind else {
            unreachable!("the position is within the term")
        };
        position -= 1;
        let is_within = |child: &&mut Term| {
            position.checked_sub(child.size()).map(|rest| position = rest).is_none()
        };
        term = children.iter_mut().find(is_within).expect("the position is within the term");
    }
    term
}
