//! Shrinks a program on which a check fails.

use super::observer::is_cut_short;
use super::{Check, Finding, Problem, Text, reduce};
use crate::derived;
use nanopass::{AnyIr, Input, Pipeline, Span};

const LEAST_BUDGET: u64 = 50_000;

impl Check<'_> {
    /// Shrinks `source`, on which this check comes to `finding`, to a text on which the same pass goes
    /// wrong in the same way. `read` takes a text to its first IR, unless it has errors.
    ///
    /// If the program came to its end before that pass, so does the result.
    pub fn reduce_source(
        &self,
        source: &str,
        read: impl Fn(&str) -> Option<AnyIr>,
        finding: &Finding,
    ) -> String {
        let Some(program) = read(source) else { return source.to_owned() };
        let still_fails = self.test_for(finding, &program);
        reduce(source, |text| read(text).is_some_and(|program| still_fails(&program)))
    }

    /// [`Check::reduce_source`] for a program that has no source. A tree is shrunk as a tree.
    pub fn reduce_ir(&self, program: AnyIr, finding: &Finding) -> AnyIr {
        let (ir, still_fails) = (program.kind(), self.test_for(finding, &program));
        if let Some(tree) = program.as_tree() {
            return ir.build(&derived::shrink(ir, tree, still_fails)).unwrap_or(program);
        }
        let read = |text: &str| ir.parse(text, Span::NONE.file).ok();
        let text =
            reduce(&program.to_string(), |text| read(text).is_some_and(|it| still_fails(&it)));
        read(&text).unwrap_or(program)
    }

    /// A quick test of whether a program fails as `original` does.
    pub(crate) fn test_for<'a>(
        &'a self,
        finding: &'a Finding,
        original: &AnyIr,
    ) -> impl Fn(&AnyIr) -> bool + use<'a> {
        // Later passes cannot matter.
        let passes = self.pipeline.passes();
        let last = passes.iter().rposition(|pass| pass.name() == finding.pass);
        let pipeline = Pipeline::new(passes[..last.map_or(0, |last| last + 1)].to_vec());
        let text = match finding.problem {
            Problem::Unreadable(_) => Text::RoundTrip,
            _ => Text::Trust,
        };
        let Check { context, machine, .. } = *self;
        let ends = |finding: &Finding| finding.outcome.as_ref().is_some_and(|it| !is_cut_short(it));
        let fails = move |program: &AnyIr, input: &Input| {
            let check = Check { pipeline: &pipeline, context, machine, input, text };
            check
                .run(program.clone())
                .finding()
                .is_some_and(|other| other.resembles(finding) && (ends(other) || !ends(finding)))
        };

        // Many edits make a loop endless, so the budget should be no larger than it has to be.
        let (mut frugal, most) = (self.input.clone(), self.input.max_steps);
        frugal.max_steps = most.min(LEAST_BUDGET);
        while frugal.max_steps < most && !fails(original, &frugal) {
            frugal.max_steps = most.min(frugal.max_steps.saturating_mul(4));
        }
        move |program| fails(program, &frugal)
    }
}
