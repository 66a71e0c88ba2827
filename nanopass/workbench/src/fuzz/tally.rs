//! How much of a compiler the generated programs reach. A pass that changes none of them is not tested.

use crate::Driver;
use crate::check::{Check, Verdict};
use nanopass::{AnyIr, Diagnostics, Ending, Pipeline};

#[derive(Default)]
pub(crate) struct Tally {
    /// The programs on which all runs came to the same end.
    pub agreed: u64,
    /// Those of them that end in a fault.
    pub faulted: u64,
    pub inconclusive: u64,
    pub rejected: u64,
    /// Why the first to be rejected was.
    pub first_rejection: Option<Diagnostics>,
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
        self.agreed + self.inconclusive + self.rejected
    }

    /// Runs `check`, and counts what happens.
    pub(super) fn count(&mut self, driver: &dyn Driver, check: &Check, program: AnyIr) -> Verdict {
        let mut changes = vec![0; self.passes.len()];
        let verdict = check.run_watched(program, &mut |pass, before, after| {
            if let Some(row) = self.passes.iter().position(|row| row.name == pass.name()) {
                changes[row] += u64::from(differ(before, after));
            }
        });
        self.passes.iter_mut().zip(changes).for_each(|(row, times)| row.add(times));

        let counts = driver.counts(check.context);
        self.rules.resize_with(counts.len(), Row::default);
        for (row, (name, total)) in self.rules.iter_mut().zip(counts) {
            row.name = name;
            row.add(total.saturating_sub(row.times));
        }
        self.count_verdict(&verdict);
        verdict
    }

    pub(super) fn count_verdict(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Agreed(summary) => {
                let ending = summary.outcome.as_ref().map(|outcome| &outcome.ending);
                self.agreed += 1;
                self.faulted += u64::from(matches!(ending, Some(Ending::Fault(_))));
            }
            Verdict::Inconclusive(..) => self.inconclusive += 1,
            Verdict::Rejected(errors) => {
                self.rejected += 1;
                self.first_rejection.get_or_insert_with(|| errors.clone());
            }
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

/// Whether the two print differently. A pass that only moves a program to another IR changes nothing.
fn differ(before: &AnyIr, after: &AnyIr) -> bool {
    before.size() != after.size()
        || match (before.as_tree(), after.as_tree()) {
            (Some(before), Some(after)) => before != after,
            (None, None) => format!("{before:#}") != format!("{after:#}"),
            _ => true,
        }
}
