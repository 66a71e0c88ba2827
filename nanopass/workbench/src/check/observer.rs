//! Looks at the program after each pass.

use super::{Check, Doubt, Finding, Machine, Problem, Shortage, Summary, Text, Verdict};
use crate::blame::{blame_inner_pass, blame_panic};
use nanopass::{
    AnyIr, Diagnostic, Diagnostics, Ending, Input, Observer, Outcome, Pass, PassFailure, Span,
};
use std::time::Duration;

/// No pass makes a program take this many times the steps, though interpreters count differently.
const SLOWDOWN: u64 = 100;

/// The steps that a pass may add however short the program is, such as for setting up a heap.
const SET_UP_STEPS: u64 = 10_000;

/// No program needs this many words of memory for each step that it takes.
const WORDS_PER_STEP: u64 = 1_000;

pub(super) struct Checker<'a> {
    input: Input,
    text: Text,
    machine: Machine,
    watch: &'a mut dyn FnMut(&Pass, &AnyIr, &AnyIr),
    /// The budget for runs after one has used up the whole of it.
    brief_budget: u64,
    previous: Version,
    /// The outcome of the run that got furthest.
    reference: Option<Outcome>,
    /// The passes since the last run that came to its end.
    unchecked: Vec<String>,
    doubt: Option<Doubt>,
    /// What is wrong with the last pass, and what it gave.
    objection: Option<(Problem, AnyIr)>,
    passes: usize,
    runs: usize,
}

/// The program between two passes.
struct Version {
    program: AnyIr,
    runs: bool,
}

impl<'a> Checker<'a> {
    /// Fails if `program` has no meaning to begin with.
    pub(super) fn start(
        &Check { machine, input, text, .. }: &Check,
        program: &AnyIr,
        watch: &'a mut dyn FnMut(&Pass, &AnyIr, &AnyIr),
    ) -> Result<Checker<'a>, Diagnostic> {
        let mut checker = Checker {
            input: input.clone(),
            text,
            machine,
            watch,
            brief_budget: input.max_steps / SLOWDOWN,
            previous: Version { program: program.clone(), runs: false },
            reference: None,
            unchecked: Vec::new(),
            doubt: None,
            objection: None,
            passes: 0,
            runs: 0,
        };
        blame_panic("the verifier", || program.verify())??;
        if let Some(outcome) = machine.run(program, input)? {
            if let Ending::Stuck(_) = outcome.ending {
                let message = format!("the program {}", outcome.ending);
                return Err(Diagnostic::error(Span::NONE, message));
            }
            checker.previous.runs = true;
            checker.record(None, outcome);
        }
        Ok(checker)
    }

    pub(super) fn conclude(self, result: Result<AnyIr, PassFailure>) -> Verdict {
        let PassFailure { pass, diagnostics } = match result {
            Err(failure) => failure,
            Ok(program) => {
                let Checker { reference: outcome, passes, runs, .. } = self;
                let summary = Summary { program, outcome, passes, runs };
                return match self.doubt.or((!self.previous.runs).then_some(Doubt::NotRunnable)) {
                    Some(doubt) => Verdict::Inconclusive(summary, doubt),
                    None => Verdict::Agreed(summary),
                };
            }
        };
        let (problem, after) = match self.objection {
            Some((problem, after)) => (problem, Some(after)),
            None if diagnostics.has_bug() => (Problem::Crashed(diagnostics), None),
            None => return Verdict::Rejected(diagnostics),
        };
        let compares = matches!(problem, Problem::Differs { .. } | Problem::Endless { .. });
        let also_suspect = if compares { self.unchecked } else { Vec::new() };
        let (position, outcome, before) = (self.passes, self.reference, self.previous.program);
        Verdict::Failed(Box::new(Finding {
            pass,
            position,
            problem,
            also_suspect,
            outcome,
            before,
            after,
        }))
    }

    fn examine(&mut self, pass: &Pass, program: &AnyIr) -> Result<(), Problem> {
        // Where there is no run to save, comparing would cost more than the rest.
        let is_worth_comparing = self.previous.runs || self.text == Text::RoundTrip;
        if is_worth_comparing && program.is_identical(&self.previous.program) {
            return Ok(());
        }
        program.verify().map_err(Problem::IllFormed)?;
        (self.watch)(pass, &self.previous.program, program);
        if self.text == Text::RoundTrip {
            read_back(program).map_err(Problem::Unreadable)?;
        }
        let outcome = (self.machine.execute)(program, &self.input);
        let runs = outcome.is_some();
        match outcome {
            Some(outcome) => {
                self.compare(&outcome)?;
                self.record(Some(pass), outcome);
            }
            None => self.unchecked.push(pass.name().to_owned()),
        }
        self.previous = Version { program: program.clone(), runs };
        Ok(())
    }

    fn compare(&self, found: &Outcome) -> Result<(), Problem> {
        match &self.reference {
            None if matches!(found.ending, Ending::Stuck(_)) => Err(Problem::Stuck(found.clone())),
            Some(expected) if !expected.agrees_with(found) => {
                Err(Problem::Differs { expected: expected.clone(), found: found.clone() })
            }
            Some(expected) if !is_cut_short(expected) && self.should_have_ended(found) => {
                Err(Problem::Endless { expected: expected.clone(), found: found.clone() })
            }
            _ => Ok(()),
        }
    }

    /// Whether `found` is cut short although the program before the pass needs far less.
    fn should_have_ended(&self, found: &Outcome) -> bool {
        let Ending::Exhausted(reason) = &found.ending else { return false };
        let mut quick = self.input.clone();
        quick.max_steps = quick.max_steps.saturating_sub(SET_UP_STEPS) / SLOWDOWN;
        match (self.machine.shortage)(reason) {
            Shortage::Room => {
                quick.max_steps = quick.max_steps.min(self.machine.memory / WORDS_PER_STEP)
            }
            Shortage::Steps if !self.machine.has_unbounded_overhead => {}
            Shortage::Steps | Shortage::NoStart => return false,
        }
        let before = (self.machine.execute)(&self.previous.program, &quick);
        before.is_some_and(|before| !is_cut_short(&before))
    }

    fn record(&mut self, pass: Option<&Pass>, outcome: Outcome) {
        let pass = pass.map(|pass| pass.name().to_owned());
        self.runs += 1;
        if let Ending::Exhausted(reason) = &outcome.ending {
            if (self.machine.shortage)(reason) == Shortage::Steps {
                self.input.max_steps = self.brief_budget;
            }
            self.unchecked.extend(pass.clone());
            self.doubt.get_or_insert_with(|| Doubt::CutShort { pass, reason: reason.clone() });
        } else {
            self.unchecked.clear();
        }
        let progress = |outcome: &Outcome| (!is_cut_short(outcome), outcome.output.len());
        if self.reference.as_ref().is_none_or(|best| progress(best) < progress(&outcome)) {
            self.reference = Some(outcome);
        }
    }
}

impl Observer for Checker<'_> {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        let examine = || program.examined(|| self.examine(pass, program));
        let examined = blame_panic("printing, verifying or running it", examine);
        if let Err(problem) = examined.unwrap_or_else(|panic| Err(Problem::IllFormed(panic))) {
            self.objection = Some((problem, program.clone()));
            return Err(Diagnostics::default());
        }
        self.passes += 1;
        Ok(())
    }

    fn looks_inside(&self, _: &Pass) -> bool {
        true
    }

    /// This is not the user's program, so there is no run to compare it with.
    fn inside(&mut self, _: &Pass, inner: &Pass, program: &AnyIr) -> Result<(), Diagnostics> {
        let blame = |complaint| blame_inner_pass(inner, complaint);
        program.verify().map_err(blame)?;
        if self.text == Text::RoundTrip {
            read_back(program).map_err(blame)?;
        }
        Ok(())
    }
}

/// Checks that the text of `program` parses, and that the result prints as the same text.
fn read_back(program: &AnyIr) -> Result<(), Diagnostic> {
    let text = program.to_string();
    let parsed = match program.kind().parse(&text, Span::NONE.file) {
        // The limit is the reader's, and no fault of a pass. A long body nests that deep in CPS.
        Err(error) if error.message.starts_with("this is nested more than") => return Ok(()),
        parsed => parsed?,
    };
    // Identical programs print alike, and comparing them is much quicker than printing.
    if parsed.is_identical(program) {
        return Ok(());
    }
    let reprinted = parsed.to_string();
    if reprinted == text {
        return Ok(());
    }
    let mut lines = text.lines().zip(reprinted.lines());
    Err(Diagnostic::bug(match lines.find(|(old, new)| old != new) {
        Some((old, new)) => format!("`{}` comes back as `{}`", old.trim(), new.trim()),
        None => "it comes back with another number of lines".to_owned(),
    }))
}

pub(super) fn is_cut_short(outcome: &Outcome) -> bool {
    matches!(outcome.ending, Ending::Exhausted(_))
}
