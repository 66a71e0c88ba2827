//! How the end of a run that failed is worded, on every target.

use crate::Language;
use nanopass::{Diagnostic, Span};
use nanopass_workbench::Sources;
use splc_irs::fault;
use splc_irs::spl::names::UNASSIGNED_FAULT;
use splc_irs::spl::{Dialect, Field};

/// More lines of callers than this would bury the message. An executable's main.c has it too.
const MOST_CALLERS: usize = 40;

/// A stack that overflows with fewer calls from one place is just small.
const LEAST_RECURSION: u64 = 10;

/// The longest expression that a message repeats.
const LONGEST_QUOTE: usize = 60;

/// Where a program stopped, and how it came there.
pub(crate) struct Chain {
    pub place: Span,
    /// Each place from which calls were running, the innermost first, and how many were.
    callers: Vec<(Span, u64)>,
}

impl Chain {
    /// Spells out inlined calls, and folds repeats. The first of `calls` is where it stopped.
    pub(crate) fn of(calls: &[(Span, u64)]) -> Chain {
        let mut places = calls.iter().flat_map(|&(span, times)| {
            span.with_inlined_calls().into_iter().map(move |place| (place, times))
        });
        let place = places.next().map_or(Span::NONE, |(place, _)| place);
        let (mut callers, mut positions) = (Vec::new(), rustc_hash::FxHashMap::default());
        for (caller, times) in places {
            let position = *positions.entry(caller).or_insert_with(|| {
                callers.push((caller, 0));
                callers.len() - 1
            });
            callers[position].1 += times;
        }
        Chain { place, callers }
    }

    /// A line for each caller that `name` knows.
    pub(crate) fn notes(&self, name: impl Fn(Span) -> Option<String>) -> Vec<String> {
        let (shown, others) = self.callers.split_at(self.callers.len().min(MOST_CALLERS));
        let line = |&(span, times): &(Span, u64)| {
            let line = called_from(&name(span)?);
            Some(if times > 1 { format!("{line} ({times} times)") } else { line })
        };
        let others: u64 = others.iter().map(|(_, times)| times).sum();
        let rest = (others > 0).then(|| format!("and from {others} more"));
        shown.iter().filter_map(line).chain(rest).collect()
    }

    /// Whether it is recursion that has used up the `memory`, if `message` says that anything has.
    pub(crate) fn is_endless(&self, message: &str, memory: u32) -> bool {
        let depth = self.callers.iter().map(|&(_, times)| times).max().unwrap_or(0);
        let fills_the_stack = depth >= u64::from(memory) / 100;
        depth >= LEAST_RECURSION && (message == fault::STACK_OVERFLOW || fills_the_stack)
    }
}

/// The report of a fault in a program that has `memory` words.
pub(crate) fn report(message: &str, chain: &Chain, memory: u32, sources: &Sources) -> Diagnostic {
    let mut error = located(headline(message, chain.place, sources), chain, sources);
    error.notes.extend(advice(message, chain.is_endless(message, memory), memory));
    error
}

pub(crate) fn step_limit(steps: u64, span: Span) -> Diagnostic {
    let message = format!("the program reached the limit of {steps} steps that `--max-steps` set");
    Diagnostic::error(span, message)
}

/// An error at the place of `chain`, with its callers.
pub(crate) fn located(message: String, chain: &Chain, sources: &Sources) -> Diagnostic {
    let mut error = Diagnostic::error(chain.place, message);
    error.notes = chain.notes(|span| Some(sources.locate(span)?.to_string()));
    error
}

/// What to do about `message`, if it is a lack of memory.
pub(crate) fn advice(message: &str, is_endless: bool, memory: u32) -> Vec<String> {
    if ![fault::STACK_OVERFLOW, fault::OUT_OF_MEMORY].contains(&message) {
        return Vec::new();
    }
    let recursion =
        "this looks like endless recursion: does every call come closer to a base case?";
    let exhausted = format!("the memory of {memory} words is exhausted; `--memory` sets it");
    is_endless.then(|| recursion.to_owned()).into_iter().chain([exhausted]).collect()
}

/// `message`, with the field or the variable that it is about. Compiled code leaves those out, since
/// each different message would take room in the Java machine.
pub(crate) fn headline(message: &str, span: Span, sources: &Sources) -> String {
    let text = sources.get(span.file).and_then(|source| source.text().get(span.bytes()));
    let is_about_a_cell = message == fault::BAD_ADDRESS
        || Dialect::ALL.iter().any(|dialect| dialect.rules().empty_list_fault == message);
    let detail = text.and_then(|text| match message {
        UNASSIGNED_FAULT => Some(format!("{} has not been assigned", quote(text)?)),
        _ if is_about_a_cell => missing_field(text),
        _ => None,
    });
    detail.map_or_else(|| message.to_owned(), |detail| format!("{message}: {detail}"))
}

/// `text` is `xs.hd`, `xs.hd = 1;` or `hd(xs)`.
fn missing_field(text: &str) -> Option<String> {
    let access = if text.ends_with(';') { text.split('=').next()?.trim_end() } else { text };
    let (cell, field) = match access.strip_suffix(')') {
        Some(call) => call.split_once('(').map(|(function, argument)| (argument, function))?,
        None => access.rsplit_once('.')?,
    };
    let field = field.trim();
    let is_field = Field::from_keyword(field).is_some() || ["head", "tail"].contains(&field);
    let cell = quote(cell.trim()).unwrap_or_else(|| "it".to_owned());
    is_field.then(|| format!("{cell} has no `{field}`"))
}

fn quote(code: &str) -> Option<String> {
    (code.len() <= LONGEST_QUOTE && !code.contains(char::is_control)).then(|| format!("`{code}`"))
}

pub(crate) fn called_from(place: &str) -> String {
    format!("called from {place}")
}

/// A report of a fault that names its place, but shows none of the source.
pub(crate) fn brief_report(fault: &Diagnostic, language: Language, sources: &Sources) -> String {
    let title = if language == Language::Spiral { "Panic" } else { "error" };
    let place = sources.locate(fault.span()).map(|place| place_line(&place.to_string()));
    let lines = place.into_iter().chain(fault.notes.iter().map(|note| note_line(note)));
    format!("{title}: {}\n", fault.message) + &lines.map(|line| line + "\n").collect::<String>()
}

/// The line of a brief report that says where the fault is.
pub(crate) fn place_line(place: &str) -> String {
    format!(" --> {place}")
}

pub(crate) fn note_line(note: &str) -> String {
    format!("  = note: {note}")
}
