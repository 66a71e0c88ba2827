//! Verdicts in words.

use super::{Doubt, Finding, Problem, Summary, Verdict};
use nanopass::Outcome;
use similar::TextDiff;
use std::fmt::{self, Display, Formatter};

/// How many bytes of output are shown on each side of the first difference.
const OUTPUT_CONTEXT: usize = 60;

/// Longer texts are not aligned line by line, which takes quadratic time where they differ much.
const MAX_ALIGNED_LINES: usize = 20_000;

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Verdict::Agreed(Summary { passes, runs, outcome, .. }) => {
                write!(f, "all {passes} passes agree, in {runs} runs")?;
                outcome.iter().try_for_each(|outcome| write!(f, ": the program {}", outcome.ending))
            }
            Verdict::Inconclusive(_, doubt) => write!(f, "inconclusive: {doubt}"),
            Verdict::Rejected(diagnostics) => write!(f, "the program is rejected: {diagnostics}"),
            Verdict::Failed(finding) => finding.fmt(f),
        }
    }
}

impl Display for Doubt {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Doubt::CutShort { pass, reason } => {
                write!(f, "the program is cut short ({reason})")?;
                pass.iter().try_for_each(|pass| write!(f, " after the pass `{pass}`"))?;
                write!(f, "; from there on, the runs agree as far as they get")
            }
            Doubt::NotRunnable => write!(f, "the last IR cannot be run"),
        }
    }
}

/// A line that names the pass, and then one for each of [`Finding::details`].
impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.details().iter().try_for_each(|detail| write!(f, "\n{detail}"))
    }
}

impl Finding {
    /// Names the pass, and says what it does wrong.
    pub fn headline(&self) -> String {
        let charge = match &self.problem {
            Problem::Crashed(diagnostics) => diagnostics.to_string(),
            Problem::IllFormed(complaint) => format!("gives ill-formed IR: {complaint}"),
            Problem::Unreadable(complaint) => {
                format!("gives IR whose text does not parse back: {complaint}")
            }
            Problem::Stuck(_) => "gives a program that has no meaning".to_owned(),
            Problem::Differs { .. } => "changes what the program does".to_owned(),
            Problem::Endless { .. } => "keeps a quick program from ending".to_owned(),
        };
        format!("the pass `{}` {charge}", self.pass)
    }

    /// The outcomes, shortened to where they differ, and anything else that there is to say.
    pub fn details(&self) -> Vec<String> {
        let mut details = match &self.problem {
            Problem::Crashed(all) => all.0.iter().flat_map(|each| each.notes.clone()).collect(),
            Problem::IllFormed(complaint) | Problem::Unreadable(complaint) => {
                complaint.notes.clone()
            }
            Problem::Stuck(found) => vec![format!("it {}", excerpt(found, found.output.len()))],
            Problem::Differs { expected, found } | Problem::Endless { expected, found } => {
                let pairs = expected.output.iter().zip(&found.output);
                let shared = pairs.take_while(|(one, other)| one == other).count();
                vec![
                    format!("before, it {}", excerpt(expected, shared)),
                    format!("after,  it {}", excerpt(found, shared)),
                ]
            }
        };
        if !self.also_suspect.is_empty() {
            let passes = self.also_suspect.join("`, `");
            details.push(format!("no whole run was possible after `{passes}`, so look there too"));
        }
        details
    }

    /// What the pass changed, as a unified diff. If it crashed, this is the IR that it was given.
    pub fn change(&self) -> String {
        let heading =
            |moment, ir: &nanopass::AnyIr| format!("{moment} {} ({})", self.pass, ir.kind().name());
        let (old_heading, old) = (heading("before", &self.before), format!("{}\n", self.before));
        let Some(after) = &self.after else { return format!("--- {old_heading}\n{old}") };
        let (new_heading, new) = (heading("after", after), format!("{after}\n"));
        if old.lines().count() + new.lines().count() > MAX_ALIGNED_LINES {
            return format!("--- {old_heading}\n+++ {new_heading}\n{}", one_hunk(&old, &new));
        }
        let diff = TextDiff::from_lines(&old, &new);
        diff.unified_diff().header(&old_heading, &new_heading).to_string()
    }
}

/// Describes `outcome` with only the output near the offset `focus`.
fn excerpt(outcome: &Outcome, focus: usize) -> String {
    let output = &outcome.output;
    let (start, end) =
        (focus.saturating_sub(OUTPUT_CONTEXT), output.len().min(focus + OUTPUT_CONTEXT));
    let skipped = if start > 0 { format!("{start} bytes, then ") } else { String::new() };
    let more = if end < output.len() { "..." } else { "" };
    let shown = String::from_utf8_lossy(&output[start..end]);
    format!("prints {skipped}{shown:?}{more} and {}", outcome.ending)
}

/// Everything from the first line that differs to the last, as removed and added.
fn one_hunk(old: &str, new: &str) -> String {
    let (old, new): (Vec<&str>, Vec<&str>) = (old.lines().collect(), new.lines().collect());
    let start = old.iter().zip(&new).take_while(|(one, other)| one == other).count();
    let (old, new) = (&old[start..], &new[start..]);
    let ends = old.iter().rev().zip(new.iter().rev());
    let shared = ends.take_while(|(one, other)| one == other).count();
    let (old, new) = (&old[..old.len() - shared], &new[..new.len() - shared]);
    let range = format!("@@ -{0},{1} +{0},{2} @@\n", start + 1, old.len(), new.len());
    let removed = old.iter().map(|line| format!("-{line}\n"));
    let added = new.iter().map(|line| format!("+{line}\n"));
    std::iter::once(range).chain(removed).chain(added).collect()
}
