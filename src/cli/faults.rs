//! How the end of a run that failed is worded, on every target.

use crate::Language;
use nanopass::{Diagnostic, Span};
use nanopass_workbench::Sources;
use splc_irs::fault;

/// The report of a fault in a program that has `memory` words.
pub(super) fn explain(message: &str, span: Span, memory: u32) -> Diagnostic {
    let error = Diagnostic::error(span, message);
    match message {
        fault::STACK_OVERFLOW | fault::OUT_OF_MEMORY => error
            .with_note(format!("the memory of {memory} words is exhausted; `--memory` sets it")),
        _ => error,
    }
}

pub(super) fn step_limit(steps: u64, span: Span) -> Diagnostic {
    let message = format!("the program reached the limit of {steps} steps that `--max-steps` set");
    Diagnostic::error(span, message)
}

/// A report of a fault that names its place, but shows none of the source.
pub(super) fn brief_report(fault: &Diagnostic, language: Language, sources: &Sources) -> String {
    let title = if language == Language::Spiral { "Panic" } else { "error" };
    let place = place_line(fault.span(), sources).map(|line| line + "\n");
    let notes = fault.notes.iter().map(|note| format!("  = note: {note}\n"));
    format!("{title}: {}\n", fault.message) + &place.into_iter().chain(notes).collect::<String>()
}

/// The line of a brief report that says where the fault is.
pub(super) fn place_line(span: Span, sources: &Sources) -> Option<String> {
    sources.locate(span).map(|place| format!(" --> {place}"))
}
