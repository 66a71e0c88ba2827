//! Random programs in SPL and its dialects. `generator.rs` has the outline of one.

mod calls;
mod counting;
mod expressions;
mod fragment;
mod functions;
mod generator;
mod kernels;
mod library;
mod loops;
mod objects;
mod random;
mod recursion;
mod shrink;
mod statements;
#[cfg(test)]
mod tests;
mod types;

pub use shrink::Shrinking;

use super::Program;
use crate::Language;
use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// A `proptest` strategy for programs in `dialect`.
///
/// Shrinking takes some hundreds of steps, so raise `max_shrink_iters` if there are few cases.
pub fn programs(dialect: Dialect) -> Programs {
    Programs { dialect }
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
}

/// See [`programs`].
#[derive(Clone, Copy, Debug)]
pub struct Programs {
    dialect: Dialect,
}

impl Dialect {
    /// The language to compile its programs as.
    pub fn language(self) -> Language {
        match self {
            Dialect::Spl => Language::Spl,
            Dialect::AndSpl => Language::AndSpl,
            Dialect::Splb => Language::Splb,
        }
    }
}

impl Programs {
    /// The program with this number, ready to be shrunk.
    pub fn numbered(self, seed: u64) -> Shrinking {
        Shrinking::new(self.dialect, generator::generate(self.dialect, seed))
    }
}

impl Strategy for Programs {
    type Tree = Shrinking;
    type Value = Program;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Programs> {
        Ok(self.numbered(any::<u64>().new_tree(runner)?.current()))
    }
}
