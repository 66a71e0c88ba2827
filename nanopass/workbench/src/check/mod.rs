//! Checks a pipeline by running a program after every pass.
//!
//! An IR takes part through [`nanopass::Ir`]. A [`Check`] finds the pass at fault, and shrinks the
//! program that shows it.

mod explain;
mod machine;
mod observer;
mod reduce;
mod shrink;
mod verdict;

pub use machine::{Machine, Shortage};
pub use reduce::*;
pub use verdict::{Doubt, Finding, Problem, Summary, Verdict};

use nanopass::{AnyIr, Context, Input, Outcome, Pass, Pipeline, with_deep_stack};
use observer::Checker;

/// All that goes into a check, apart from the program.
#[derive(Clone, Copy)]
pub struct Check<'a> {
    /// The passes to check.
    pub pipeline: &'a Pipeline,
    /// What they need.
    pub context: &'a Context,
    /// How programs are run.
    pub machine: Machine,
    /// What every run is given.
    pub input: &'a Input,
    /// What to do about the text of each IR.
    pub text: Text,
}

/// What a [`Check`] does about the text of each IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Text {
    /// Nothing, which is quicker.
    Trust,
    /// It must parse, and the result must print as the same text.
    RoundTrip,
}

impl<'a> Check<'a> {
    /// A check of `pipeline` on the IRs' own interpreters, with their text read back.
    pub fn new(pipeline: &'a Pipeline, context: &'a Context, input: &'a Input) -> Check<'a> {
        Check { pipeline, context, machine: Machine::default(), input, text: Text::RoundTrip }
    }

    /// Takes `program` through the pipeline. After each pass that changes it, verifies it, runs it,
    /// and compares the outcome with that of the earlier runs.
    ///
    /// A run that is cut short leaves the verdict [inconclusive](Verdict::Inconclusive), and if it ran
    /// out of steps, later runs get a hundredth of the budget. But a pass is blamed if the program
    /// needed only that hundredth before it, and does not end after it.
    pub fn run(&self, program: AnyIr) -> Verdict {
        self.run_watched(program, &mut |_, _, _| {})
    }

    /// [`Check::run`], which shows `watch` each pass with what it took and gave, unless the two are
    /// known to be identical.
    pub(crate) fn run_watched(
        &self,
        program: AnyIr,
        watch: &mut dyn FnMut(&Pass, &AnyIr, &AnyIr),
    ) -> Verdict {
        with_deep_stack(|| {
            let mut checker = match Checker::start(self, &program, watch) {
                Ok(checker) => checker,
                Err(complaint) => return Verdict::Rejected(complaint.into()),
            };
            let result = self.pipeline.run(program, self.context, &mut checker);
            checker.conclude(result)
        })
    }

    /// What the program does in the first IR that can be run, unless something fails on the way there.
    pub(crate) fn first_outcome(&self, program: &AnyIr) -> Option<Outcome> {
        let (mut program, mut passes) = (program.clone(), self.pipeline.passes().iter());
        loop {
            program.verify().ok()?;
            if let Some(outcome) = self.machine.run(&program, self.input).ok()? {
                return Some(outcome);
            }
            program = passes.next()?.run(program, self.context).ok()?;
        }
    }
}
