//! The report of `test`, for people.

use crate::harness::{Case, Defect, Group, Kind, Origin, Specimen, Trial, Verdict};
use std::fmt::{self, Display, Formatter};

/// How much is shown of long things. `--json` and `-o` give them whole.
const MOST_NAMES: usize = 5;
const MOST_SOURCE_LINES: usize = 60;
const MOST_MESSAGE_LINES: usize = 12;
const MOST_COLUMNS: usize = 300;

/// How many bytes of an output are shown on either side of its first difference.
const CONTEXT_BYTES: usize = 30;

/// The rows of the table, as [`source`] names them.
const SOURCES: [&str; 3] = ["file", "generated", "ill-typed"];

pub(super) struct Report<'a> {
    /// The conventions that were found to differ.
    pub notes: &'a [String],
    /// The simplest program, if even that fails.
    pub self_check: Option<&'a Trial>,
    pub trials: &'a [Trial],
    pub groups: &'a [Group<'a>],
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.notes.is_empty() {
            writeln!(f, "Your compiler has conventions of its own, which are not bugs:")?;
            self.notes.iter().try_for_each(|note| writeln!(f, "  - {note}"))?;
            writeln!(f)?;
        }
        if let Some((case, defect)) =
            self.self_check.and_then(|it| Some((&it.case, it.verdict.defect()?)))
        {
            writeln!(f, "The self-check fails: {}", headline(defect.kind))?;
            let hint = if defect.kind == Kind::Refused { " Is the command right?" } else { "" };
            writeln!(f, "So no programs were generated.{hint}")?;
            evidence(f, case, defect)?;
        }
        for (number, group) in (1..).zip(self.groups) {
            let Specimen { case, defect, is_unfinished } = &group.shrunk;
            writeln!(f, "Failure {number}: {}", headline(defect.kind))?;
            writeln!(f, "Seen in {}", names(group.trials.iter().copied()))?;
            if *is_unfinished {
                writeln!(f, "With a longer `--shrink-time`, this might get smaller.")?;
            }
            evidence(f, case, defect)?;
        }
        self.skipped(f)?;
        self.table(f)
    }
}

impl Report<'_> {
    fn skipped(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let reason = |trial: &Trial| match &trial.verdict {
            Verdict::Skipped(reason) => Some(reason.clone()),
            _ => None,
        };
        let reasons = std::collections::BTreeSet::from_iter(self.trials.iter().filter_map(reason));
        for why in reasons {
            let trials = self.trials.iter().filter(|trial| reason(trial).as_ref() == Some(&why));
            writeln!(f, "Skipped because {}: {}\n", printable(&why), names(trials))?;
        }
        Ok(())
    }

    /// A row for each source of programs, and a column for each result that occurs.
    fn table(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let count = |row: &str, column: &str| {
            let is_counted = |it: &&Trial| {
                [source(it), "total"].contains(&row) && [result(it), "programs"].contains(&column)
            };
            self.trials.iter().filter(is_counted).count()
        };
        let results = Kind::ALL.iter().map(|kind| kind.keyword()).chain(["skipped"]);
        let columns =
            ["programs", "passed"].into_iter().chain(results.filter(|it| count("total", it) > 0));
        let columns = Vec::from_iter(columns);
        writeln!(f, "{:11}{}", "", columns.join("  "))?;
        for row in SOURCES.into_iter().filter(|row| count(row, "programs") > 0).chain(["total"]) {
            let cells =
                columns.iter().map(|column| format!("  {:1$}", count(row, column), column.len()));
            writeln!(f, "{row:9}{}", String::from_iter(cells))?;
        }
        Ok(())
    }
}

pub(super) fn source(trial: &Trial) -> &'static str {
    match trial.origin {
        Origin::File(_) => SOURCES[0],
        Origin::Generated { .. } => SOURCES[1],
        Origin::IllTyped { .. } => SOURCES[2],
    }
}

pub(super) fn result(trial: &Trial) -> &'static str {
    match &trial.verdict {
        Verdict::Passed => "passed",
        Verdict::Skipped(_) => "skipped",
        Verdict::Failed(defect) => defect.kind.keyword(),
    }
}

fn headline(kind: Kind) -> &'static str {
    match kind {
        Kind::Refused => "your compiler refuses a valid program",
        Kind::Accepted => "your compiler accepts an invalid program",
        Kind::Crashed => "your compiler crashes",
        Kind::Hung => "your compiler hangs; `--timeout` allows it longer",
        Kind::BadAssembly => "the machine cannot load your code",
        Kind::Faulted => "your code faults",
        Kind::Endless => "your code does not end",
        Kind::WrongOutput => "your code prints the wrong output",
    }
}

fn names<'a>(trials: impl Iterator<Item = &'a Trial>) -> String {
    let names = Vec::from_iter(trials.map(|trial| printable(&trial.case.path.to_string_lossy())));
    match names.split_at(names.len().min(MOST_NAMES)) {
        (all, []) => all.join(", "),
        (first, rest) => format!("{} and {} more", first.join(", "), rest.len()),
    }
}

fn evidence(f: &mut Formatter<'_>, case: &Case, defect: &Defect) -> fmt::Result {
    writeln!(f)?;
    quote(f, &case.text, MOST_SOURCE_LINES)?;
    if let Some((expected, found)) = defect.outputs.as_ref().filter(|(one, other)| one != other) {
        let start = first_difference(expected, found);
        writeln!(f, "  It should print  {}", excerpt(expected, start.0))?;
        writeln!(f, "  Your code prints {}\n", excerpt(found, start.1))?;
    }
    if let Some(finding) = &defect.finding {
        writeln!(f, "  The sanitizer says of your code:")?;
        quote(f, &finding.to_string(), usize::MAX)
    } else if !defect.message.is_empty() {
        let speaker = match defect.kind {
            Kind::Accepted => "splc says",
            Kind::Refused => "Your compiler says",
            _ => "What happens",
        };
        writeln!(f, "  {speaker}:")?;
        quote(f, &defect.message, MOST_MESSAGE_LINES)
    } else {
        Ok(())
    }
}

/// Shows the start and the end of a long text, since a traceback has its point at either.
fn quote(f: &mut Formatter<'_>, text: &str, most: usize) -> fmt::Result {
    let mut lines = Vec::from_iter(text.trim_end().lines().map(printable));
    if let Some(excess) = lines.len().checked_sub(most).filter(|&excess| excess > 1) {
        lines.splice(most / 2..most / 2 + excess, [format!("[{excess} more lines]")]);
    }
    lines.iter().try_for_each(|line| writeln!(f, "{}", format!("    {line}").trim_end()))?;
    writeln!(f)
}

/// Where each output first differs from the other in more than white space, or else in anything.
fn first_difference(one: &[u8], other: &[u8]) -> (usize, usize) {
    let visible = |bytes: &'_ [u8]| {
        let positions = (0..bytes.len()).filter(|&at| !bytes[at].is_ascii_whitespace());
        Vec::from_iter(positions.chain([bytes.len()]))
    };
    let differs = |&(here, there): &(usize, usize)| one.get(here) != other.get(there);
    let mut pairs = visible(one).into_iter().zip(visible(other)).chain((0..one.len()).zip(0..));
    pairs.find(differs).unwrap_or((one.len(), one.len()))
}

fn excerpt(bytes: &[u8], focus: usize) -> String {
    let (start, end) =
        (focus.saturating_sub(CONTEXT_BYTES), bytes.len().min(focus + CONTEXT_BYTES));
    let dots = |is_cut| if is_cut { "..." } else { "" };
    let text = String::from_utf8_lossy(&bytes[start.min(end)..end]);
    format!("{}{text:?}{}", dots(start > 0), dots(end < bytes.len()))
}

/// One line of someone else's text, in which nothing can steer the terminal.
pub(super) fn printable(line: &str) -> String {
    let mut shown = String::new();
    for character in line.chars().take(MOST_COLUMNS) {
        match character.is_control() && character != '\t' {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown + if line.chars().nth(MOST_COLUMNS).is_some() { "..." } else { "" }
}
