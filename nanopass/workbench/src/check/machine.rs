//! What a check must know of the place where programs run.

use crate::blame::blame_panic;
use nanopass::{AnyIr, Diagnostic, Input, Outcome};

/// How programs are run, and what they can run out of. The default is the IRs' own interpreters.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    /// Runs a program in any IR that can be run.
    pub execute: fn(&AnyIr, &Input) -> Option<Outcome>,
    /// Reads the reason that a run gives for being [`Exhausted`](nanopass::Ending::Exhausted).
    pub shortage: fn(&str) -> Shortage,
    /// How many words of memory a program has.
    pub memory: u64,
    /// Whether a sound pass may slow a program by any factor, as one does that tests a collector.
    pub has_unbounded_overhead: bool,
}

/// Why a run was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// It used up its steps.
    Steps,
    /// It used up its stack or heap.
    Room,
    /// It could not start, as when its code does not fit the machine. No pass is blamed for that.
    NoStart,
}

impl Machine {
    pub(crate) fn run(
        &self,
        program: &AnyIr,
        input: &Input,
    ) -> Result<Option<Outcome>, Diagnostic> {
        blame_panic("the interpreter", || (self.execute)(program, input))
    }
}

impl Default for Machine {
    fn default() -> Machine {
        Machine {
            execute: AnyIr::run,
            shortage: |reason| match reason.contains("memory") || reason.contains("stack") {
                true => Shortage::Room,
                false => Shortage::Steps,
            },
            memory: 1 << 24,
            has_unbounded_overhead: false,
        }
    }
}
