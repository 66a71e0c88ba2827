//! Checks a pipeline by running a program after every pass.
//!
//! Nothing here knows a language or a target: an IR takes part through [`nanopass::Ir`] and
//! [`execute`](crate::execute). [`check`] finds the pass at fault, and `reduce` shrinks the
//! program that shows it.

mod explain;
mod observer;
mod verdict;

pub use verdict::{Doubt, Finding, Problem, Summary, Verdict};

use crate::Compiler;
use nanopass::{AnyIr, Input, with_deep_stack};
use observer::Checker;

/// Takes `program` through the compiler's pipeline. After each pass that changes it, verifies it,
/// runs it on `input`, and compares the outcome with that of the earlier runs.
///
/// A run that is cut short leaves the verdict [inconclusive](Verdict::Inconclusive), and if it ran
/// out of steps, later runs get a hundredth of the budget. But a pass is blamed if the program
/// needed only that hundredth before it, and does not end after it.
pub fn check(compiler: &Compiler, program: AnyIr, input: &Input, text: Text) -> Verdict {
    with_deep_stack(|| {
        let mut checker = match Checker::start(compiler, &program, input, text) {
            Ok(checker) => checker,
            Err(complaint) => return Verdict::Rejected(complaint.into()),
        };
        let result = compiler.compile(program, &mut checker);
        checker.conclude(result)
    })
}

/// What [`check`] does about the text of each IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Text {
    /// Nothing, which is quicker.
    Trust,
    /// It must parse, and the result must print as the same text.
    RoundTrip,
}
