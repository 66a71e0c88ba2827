//! How much of a compiler the generated programs reach. A pass that changes none of them is not tested.

use crate::Driver;
use crate::check::{Check, Doubt, Verdict};
use nanopass::{AnyIr, Diagnostics, Ending, Pipeline};

#[derive(Default)]
pub(crate) struct Tally {
    /// The programs on which all runs came to the same end.
    pub agreed: u64,
    /// Those of them that end in a fault.
    pub faulted: u64,
    /// The numbers of the programs that may hide a wrong pass, each with the reason.
    pub inconclusive: Vec<(u64, Doubt)>,
    pub rejected: Vec<(u64, Diagnostics)>,
    pub passes: Vec<Row>,
    pub rules: Vec<Row>,
}

/// A pass or a rule.
#[derive(Default)]
pub(crate) struct Row {
    pub name: String,
    /// In how many programs it changed anything.
    pub programs: u64,
    /// How often it did.
    pub times: u64,
}

impl Tally {
    pub(crate) fn of(pipeline: &Pipeline) -> Tally {
        let mut tally = Tally::default();
        for pass in pipeline.passes() {
            if tally.passes.iter().all(|row| row.name != pass.name()) {
                tally.passes.push(Row { name: pass.name().to_owned(), ..Row::default() });
            }
        }
        tally
    }

    pub(crate) fn programs(&self) -> u64 {
        self.agreed + (self.inconclusive.len() + self.rejected.len()) as u64
    }

    /// Runs `check`, and counts what the passes do.
    pub(super) fn count(&mut self, driver: &dyn Driver, check: &Check, program: AnyIr) -> Verdict {
        let mut changes = vec![0; self.passes.len()];
        let verdict = check.run_watched(program, &mut |pass, before, after| {
            if let Some(row) = self.passes.iter().position(|row| row.name == pass.name()) {
                changes[row] += u64::from(!before.prints_like(after));
            }
        });
        self.passes.iter_mut().zip(changes).for_each(|(row, times)| row.add(times));

        let counts = driver.counts(check.context);
        self.rules.resize_with(counts.len(), Row::default);
        for (row, (name, total)) in self.rules.iter_mut().zip(counts) {
            row.name = name;
            row.add(total.saturating_sub(row.times));
        }
        verdict
    }

    pub(super) fn count_verdict(&mut self, number: u64, verdict: &Verdict) {
        match verdict {
            Verdict::Agreed(summary) => {
                let ending = summary.outcome.as_ref().map(|outcome| &outcome.ending);
                self.agreed += 1;
                self.faulted += u64::from(matches!(ending, Some(Ending::Fault(_))));
            }
            Verdict::Inconclusive(_, doubt) => self.inconclusive.push((number, doubt.clone())),
            Verdict::Rejected(errors) => self.rejected.push((number, errors.clone())),
            Verdict::Failed(_) => {}
        }
    }
}

impl Row {
    fn add(&mut self, times: u64) {
        self.programs += u64::from(times > 0);
        self.times += times;
    }
}
