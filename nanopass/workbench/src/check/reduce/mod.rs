//! Shrinks source text. It knows only tokens and brackets, so it serves every language: an edit
//! that makes no sense in one simply gives a program that does not pass the test.

mod edits;
mod inlining;
mod layout;
mod tokens;

use proptest::strategy::ValueTree;
use rustc_hash::FxHashSet;
use tokens::{Edit, Tokens};

/// A strategy need not ever stop offering simpler values.
const MOST_SHRINKING_STEPS: usize = 20_000;

/// Gives the smallest variant of `source` that can be found for which `is_interesting` holds, laid
/// out for reading. It should hold for `source`, which otherwise comes back as it is.
pub fn reduce(source: &str, is_interesting: impl FnMut(&str) -> bool) -> String {
    let mut reducer =
        Reducer { best: source.to_owned(), is_interesting, refused: FxHashSet::default() };
    for uncomment in layout::UNCOMMENTERS {
        reducer.attempt(uncomment(&reducer.best));
    }
    reducer.attempt(layout::tidy(Tokens::of(&reducer.best)).text());
    loop {
        while reducer.sweep_with_each(edits::COARSE) {}
        if !reducer.sweep_with_each(edits::FINE) {
            break;
        }
    }
    reducer.attempt(layout::tidy(Tokens::of(&reducer.best)).text());
    reducer.best
}

/// The simplest value that can be reached in `tree` and that still `fails`, as its current one does.
pub fn simplest<T>(mut tree: impl ValueTree<Value = T>, fails: impl Fn(&T) -> bool) -> T {
    let mut best = tree.current();
    let mut goes_on = tree.simplify();
    for _ in 0..MOST_SHRINKING_STEPS {
        if !goes_on {
            break;
        }
        let candidate = tree.current();
        if fails(&candidate) {
            best = candidate;
            goes_on = tree.simplify();
        } else {
            goes_on = tree.complicate();
        }
    }
    best
}

/// The words, literals and symbols that [`reduce`] takes `source` to consist of.
pub fn tokens(source: &str) -> impl Iterator<Item = String> + use<> {
    Tokens::of(source).items.into_iter().map(|token| token.text.to_string())
}

/// Proposes edits that have to do with the token at some position, the most promising first.
type Tactic = fn(&Tokens, usize) -> Vec<Edit>;

struct Reducer<F> {
    best: String,
    is_interesting: F,
    refused: FxHashSet<u64>,
}

impl<F: FnMut(&str) -> bool> Reducer<F> {
    /// Gives whether any of the tactics achieved something.
    fn sweep_with_each(&mut self, tactics: &[Tactic]) -> bool {
        tactics.iter().filter(|&&tactic| self.sweep(tactic)).count() > 0
    }

    /// Goes backwards, so that the uses of a name tend to go before its declaration is tried.
    fn sweep(&mut self, tactic: Tactic) -> bool {
        let mut tokens = Tokens::of(&self.best);
        let (size, mut position) = (tokens.size(), tokens.len());
        while position > 0 {
            let candidates = tactic(&tokens, position - 1).into_iter().map(|it| tokens.edited(it));
            // Sizes are those of the text as it reads back, or a sweep might never end.
            let mut smaller = candidates.map(|edited| Tokens::of(&edited.text()));
            match smaller.find(|it| it.size() < tokens.size() && self.attempt(it.text())) {
                Some(better) => (position, tokens) = (position.min(better.len()), better),
                None => position -= 1,
            }
        }
        tokens.size() < size
    }

    fn attempt(&mut self, text: String) -> bool {
        let hash = std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, &text);
        let passes =
            text == self.best || !self.refused.contains(&hash) && (self.is_interesting)(&text);
        if passes {
            self.best = text;
        } else {
            self.refused.insert(hash);
        }
        passes
    }
}
