//! Checks a pipeline by running a program after every pass.
//!
//! Nothing here knows a language or a target: an IR takes part through [`nanopass::Ir`] and
//! [`execute`](crate::execute). [`check`] finds the pass at fault, and [`reduce_finding`] shrinks
//! the program that shows it.

mod explain;
mod observer;
mod reduce;
mod verdict;

pub use reduce::reduce;
pub use verdict::{Doubt, Finding, Problem, Summary, Verdict};

use crate::Compiler;
use nanopass::{AnyIr, Input, Pipeline, with_deep_stack};
use observer::Checker;

const LEAST_REDUCING_BUDGET: u64 = 50_000;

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

/// Shrinks `source`, on which `check` comes to `finding`, to a text on which the same pass goes
/// wrong in the same way. `read` takes a text to its first IR, unless it has errors.
pub fn reduce_finding(
    compiler: &mut Compiler,
    source: &str,
    read: impl Fn(&str) -> Option<AnyIr>,
    input: &Input,
    finding: &Finding,
) -> String {
    // Later passes cannot matter.
    let passes = compiler.pipeline.passes();
    let count = passes.iter().rposition(|pass| pass.name() == finding.pass).map_or(0, |it| it + 1);
    let needed = Pipeline::new(passes[..count].to_vec());
    let whole = std::mem::replace(&mut compiler.pipeline, needed);

    let text = match finding.problem {
        Problem::Unreadable(_) => Text::RoundTrip,
        _ => Text::Trust,
    };
    let still_fails = |source: &str, input: &Input| {
        let verdict = read(source).map(|program| check(compiler, program, input, text));
        verdict.is_some_and(|it| it.finding().is_some_and(|other| other.resembles(finding)))
    };
    // Many edits make a loop endless, so the budget should be no larger than it has to be.
    let mut frugal = input.clone();
    frugal.max_steps = input.max_steps.min(LEAST_REDUCING_BUDGET);
    while frugal.max_steps < input.max_steps && !still_fails(source, &frugal) {
        frugal.max_steps = input.max_steps.min(frugal.max_steps.saturating_mul(4));
    }
    let reduced = reduce(source, |source| still_fails(source, &frugal));
    compiler.pipeline = whole;
    reduced
}

/// What [`check`] does about the text of each IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Text {
    /// Nothing, which is quicker.
    Trust,
    /// It must parse, and the result must print as the same text.
    RoundTrip,
}
