//! Tests of another compiler against ours.
//!
//! 1. A [self-check](conventions) learns where the other compiler differs without being wrong.
//! 2. Each [`Case`], from a file or [generated](samples), is given to [ours](reference) and to
//!    [theirs](contender). Both results run on the same [machine], and are [compared](judge).
//! 3. The programs that fail are [sorted](triage) by what goes wrong, and some are [shrunk](shrink).

mod contender;
mod conventions;
mod judge;
mod machine;
mod reference;
mod reliance;
mod samples;
mod shrink;
mod triage;
mod workers;

pub(crate) use contender::{Contender, INPUT};
pub(crate) use conventions::Conventions;
pub(crate) use judge::{Defect, Kind, Verdict};
pub(crate) use reference::{Case, Expected, Reference};
pub(crate) use samples::{Sample, extension};
pub(crate) use shrink::Specimen;
pub(crate) use triage::Group;
pub(crate) use workers::Workers;

use crate::Language;
use crate::generate::Features;
use crate::workbench::Splc;
use nanopass::{Diagnostic, Span};
use std::time::Duration;

/// All that a test needs, apart from its programs. Any error is the host's or the flags', and never a
/// result of the test.
#[derive(Clone)]
pub(crate) struct Harness<'a> {
    pub splc: &'a Splc,
    pub contender: Contender,
    pub conventions: Conventions,
    /// That of the self-check and of generated programs.
    pub language: Language,
    pub features: Features,
    /// The steps after which we give up on a file.
    pub max_steps: u64,
    /// How long shrinking one program may take.
    pub shrink_time: Duration,
    pub workers: Workers,
}

/// Where a program comes from.
pub(crate) enum Origin {
    File(Case),
    Generated { seed: u64 },
    IllTyped { seed: u64 },
}

/// A program, and how the other compiler did on it.
pub(crate) struct Trial {
    pub origin: Origin,
    pub case: Case,
    pub verdict: Verdict,
}

impl Harness<'_> {
    /// Tries each program, and shows `watch` each verdict as soon as it is known.
    pub(crate) fn try_all(
        &self,
        origins: Vec<Origin>,
        watch: impl Fn(&Verdict) + Sync,
    ) -> Result<Vec<Trial>, Diagnostic> {
        self.workers.map(self.splc, origins, |reference, origin| {
            let Sample { case, expected, .. } = self.sample(reference, &origin)?;
            let verdict = self.excuse(self.judge(&case, &expected)?, &expected);
            watch(&verdict);
            Ok(Trial { origin, case, verdict })
        })
    }

    fn sample(&self, reference: &Reference, origin: &Origin) -> Result<Sample, Diagnostic> {
        let Harness { language, features, .. } = *self;
        match *origin {
            Origin::File(ref case) => {
                let expected = reference.expect(case, self.max_steps)?;
                Ok(Sample { case: case.clone(), expected, tree: None })
            }
            Origin::Generated { seed } => Sample::generate(reference, language, features, seed),
            Origin::IllTyped { seed } => Sample::ill_typed(reference, language, features, seed),
        }
    }
}

fn error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Span::NONE, message)
}
