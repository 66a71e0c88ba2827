//! Sorts the programs that fail into groups, each of which seems to show one bug.
//!
//! Programs with different symptoms are in different groups. But a wrong number tells little of its
//! cause. So among those, one is shrunk, and the operators that are left are its *suspects*. A program
//! that lacks one of them must fail for another reason, and is shrunk next.

use super::judge::{Defect, Symptom};
use super::reference::{Case, Reference};
use super::shrink::{LITERAL, NAME, Specimen, kind};
use super::{Harness, Kind, Trial};
use nanopass::Diagnostic;
use nanopass_workbench::check::tokens;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// How many programs with wrong output are shrunk in the search for different bugs. The first few are
/// shrunk even if they have all the suspects, as most programs do if those are common.
const SEARCHES: RangeInclusive<usize> = 3..=6;

/// What a program may need only in order to show a result.
#[rustfmt::skip]
const SCAFFOLDING: [&str; 19] = [
    NAME, LITERAL, "(", ")", "{", "}", "[", "]", ",", ";", ".", "=", ":=", "::", "->", "var", "if", "else",
    "return",
];

/// Programs that fail alike.
pub(crate) struct Group<'a> {
    /// The one that was shrunk comes first.
    pub trials: Vec<&'a Trial>,
    pub shrunk: Specimen,
    suspects: BTreeSet<String>,
}

impl Harness<'_> {
    /// The groups, largest first. `watch` is shown each program before it is shrunk.
    pub(crate) fn triage<'a>(
        &self,
        trials: &'a [Trial],
        watch: impl Fn(&Trial) + Sync,
    ) -> Result<Vec<Group<'a>>, Diagnostic> {
        let mut alike: Vec<(Symptom, Vec<(&Trial, &Defect)>)> = Vec::new();
        for (trial, defect) in trials.iter().filter_map(|it| Some((it, it.verdict.defect()?))) {
            let symptom = defect.symptom();
            match alike.iter_mut().find(|(known, _)| *known == symptom) {
                Some((_, failures)) => failures.push((trial, defect)),
                None => alike.push((symptom, vec![(trial, defect)])),
            }
        }
        let groups = self.workers.map(self.splc, alike, |reference, (symptom, failures)| {
            let is_vague = matches!(symptom, Symptom::Message(Kind::WrongOutput, _));
            self.split(reference, failures, is_vague && !self.shrink_time.is_zero(), &watch)
        })?;
        let mut groups = Vec::from_iter(groups.into_iter().flatten());
        groups.sort_by_key(|group| std::cmp::Reverse(group.trials.len()));
        Ok(groups)
    }

    fn split<'a>(
        &self,
        reference: &Reference,
        mut pending: Vec<(&'a Trial, &Defect)>,
        is_vague: bool,
        watch: &dyn Fn(&Trial),
    ) -> Result<Vec<Group<'a>>, Diagnostic> {
        pending.sort_by_key(|(trial, _)| trial.case.text.len());
        let mut groups: Vec<Group> = Vec::new();
        for round in 0..if is_vague { *SEARCHES.end() } else { 1 } {
            let is_new =
                |(trial, _): &(&Trial, _)| !groups.iter().any(|it| it.could_explain(trial));
            let any = (round < *SEARCHES.start() && !pending.is_empty()).then_some(0);
            let Some(position) = pending.iter().position(is_new).or(any) else { break };
            let (trial, defect) = pending.remove(position);
            let shrunk = if self.shrink_time.is_zero() {
                Specimen { case: trial.case.clone(), defect: defect.clone(), is_unfinished: false }
            } else {
                watch(trial);
                self.shrink(reference, &trial.origin, defect)?
            };
            let group = Group { trials: vec![trial], suspects: operators(&shrunk.case), shrunk };
            match groups.iter_mut().find(|known| known.resembles(&group)) {
                Some(known) => known.absorb(group),
                None => groups.push(group),
            }
        }
        for (trial, _) in pending {
            let position = groups.iter().position(|group| group.could_explain(trial));
            groups[position.unwrap_or(0)].trials.push(trial);
        }
        Ok(groups)
    }
}

impl<'a> Group<'a> {
    fn could_explain(&self, trial: &Trial) -> bool {
        !self.suspects.is_empty() && self.suspects.is_subset(&operators(&trial.case))
    }

    fn resembles(&self, other: &Group) -> bool {
        self.suspects == other.suspects || !self.suspects.is_disjoint(&other.suspects)
    }

    /// Keeps the smaller program, and the suspects that both have.
    fn absorb(&mut self, mut other: Group<'a>) {
        if other.shrunk.case.text.len() < self.shrunk.case.text.len() {
            std::mem::swap(self, &mut other);
        }
        self.trials.append(&mut other.trials);
        self.suspects.retain(|suspect| other.suspects.contains(suspect));
    }
}

/// The operators and fields of a program, and `while`.
fn operators(case: &Case) -> BTreeSet<String> {
    tokens(&case.text).map(kind).filter(|kind| !SCAFFOLDING.contains(&&**kind)).collect()
}
