//! What a check can come to.

use nanopass::{AnyIr, Diagnostic, Diagnostics, Outcome};

/// The result of a [`Check`](super::Check). `Display` explains it.
#[derive(Debug)]
#[must_use]
pub enum Verdict {
    /// Every run came to its end, and all had the same outcome.
    Agreed(Summary),
    /// No pass was caught, but one could be wrong all the same.
    Inconclusive(Summary, Doubt),
    /// The program is at fault, so there is nothing to compare.
    Rejected(Diagnostics),
    /// A pass is at fault.
    Failed(Box<Finding>),
}

/// What was seen on the way through a whole pipeline.
#[derive(Debug)]
#[non_exhaustive]
pub struct Summary {
    /// What the last pass gave.
    pub program: AnyIr,
    /// The outcome of the run that got furthest, unless no IR could be run.
    pub outcome: Option<Outcome>,
    /// How many passes there were.
    pub passes: usize,
    /// How many versions of the program were run.
    pub runs: usize,
}

/// Why a check is inconclusive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// A run used up its steps, stack or memory.
    CutShort {
        /// The first pass after which one did, unless the program did so as it was given.
        pass: Option<String>,
        /// What it ran out of.
        reason: String,
    },
    /// The last IR cannot be run, so the passes since the last run are unchecked.
    NotRunnable,
}

/// The first pass that is wrong, and the evidence.
#[derive(Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The name of the pass.
    pub pass: String,
    /// Its index in the pipeline, where it may stand more than once.
    pub position: usize,
    /// What is wrong.
    pub problem: Problem,
    /// The passes just before it whose results could not be run to the end. A wrong outcome may
    /// stem from one of them.
    pub also_suspect: Vec<String>,
    /// The outcome of the run that got furthest before it, unless no IR could be run.
    pub outcome: Option<Outcome>,
    /// What the pass was given.
    pub before: AnyIr,
    /// What it gave, unless it crashed.
    pub after: Option<AnyIr>,
}

/// What a pass did wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// It panicked, or reported a bug.
    Crashed(Diagnostics),
    /// Its result breaks an invariant of the IR.
    IllFormed(Diagnostic),
    /// The text of its result does not parse back to the same IR.
    Unreadable(Diagnostic),
    /// Its result is the first that can be run, and does something that has no meaning.
    Stuck(Outcome),
    /// Its result behaves differently.
    Differs {
        /// The outcome before the pass.
        expected: Outcome,
        /// The outcome after it.
        found: Outcome,
    },
    /// Its result uses up a budget of which the program needed very little.
    Endless {
        /// The outcome before the pass.
        expected: Outcome,
        /// The outcome after it.
        found: Outcome,
    },
}

impl Verdict {
    /// The evidence, if a pass is at fault.
    pub fn finding(&self) -> Option<&Finding> {
        match self {
            Verdict::Failed(finding) => Some(finding),
            _ => None,
        }
    }
}

impl Finding {
    /// Whether both blame the same pass for the same kind of problem.
    pub fn resembles(&self, other: &Finding) -> bool {
        self.pass == other.pass
            && std::mem::discriminant(&self.problem) == std::mem::discriminant(&other.problem)
    }
}
