//! Random programs in SPL and its dialects. `generator.rs` has the outline of one.

mod calls;
mod corners;
mod counting;
mod expressions;
mod fragment;
mod functions;
mod generator;
mod kernels;
mod library;
mod loops;
mod mistakes;
mod objects;
mod random;
mod recursion;
mod shrink;
mod statements;
#[cfg(test)]
mod tests;
mod types;

pub use shrink::Shrinking;

use super::{Features, Program};
use crate::Language;
use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// A `proptest` strategy for programs in `dialect`.
///
/// Shrinking takes some hundreds of steps, so raise `max_shrink_iters` if there are few cases.
pub fn programs(dialect: Dialect) -> Programs {
    Programs { dialect, features: Features::BRIEF, has_mistake: false }
}

/// A language in which programs can be generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// SPL, with higher-order functions and overloading.
    Spl,
    /// &SPL, with pointers and objects.
    AndSpl,
    /// Splb, with `let` and unassigned variables.
    Splb,
    /// SPL, without what the grammar of MySPL lacks.
    MySpl,
}

/// See [`programs`].
#[derive(Clone, Copy, Debug)]
pub struct Programs {
    dialect: Dialect,
    features: Features,
    has_mistake: bool,
}

impl Dialect {
    pub(crate) fn of(language: Language) -> Option<Dialect> {
        let all = [Dialect::Spl, Dialect::AndSpl, Dialect::Splb, Dialect::MySpl];
        all.into_iter().find(|dialect| dialect.language() == language)
    }

    /// The language to compile its programs as.
    pub fn language(self) -> Language {
        match self {
            Dialect::Spl => Language::Spl,
            Dialect::AndSpl => Language::AndSpl,
            Dialect::Splb => Language::Splb,
            Dialect::MySpl => Language::MySpl,
        }
    }
}

impl Programs {
    /// Programs that use only these `features`. See [`programs_with`](super::programs_with).
    #[must_use]
    pub fn with(self, features: Features) -> Programs {
        Programs { features, ..self }
    }

    /// Programs with one mistake each, which nearly always makes them ill typed.
    pub(crate) fn with_mistake(self) -> Programs {
        Programs { has_mistake: true, ..self }
    }

    /// The program with this number, ready to be shrunk.
    pub fn numbered(self, seed: u64) -> Shrinking {
        let mut generator = generator::Generator::new(self.dialect, self.features, seed);
        let mut program = generator.program();
        if self.has_mistake {
            generator.spoil(&mut program);
        }
        Shrinking::new(self.dialect, program)
    }
}

impl Strategy for Programs {
    type Tree = Shrinking;
    type Value = Program;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Programs> {
        Ok(self.numbered(any::<u64>().new_tree(runner)?.current()))
    }
}
