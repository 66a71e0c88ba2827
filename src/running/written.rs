//! Assembly that is in a file of the user's.

use super::compiled::notes_on_source;
use super::faults::step_limit;
use nanopass::{Diagnostic, FileId, Span};
use nanopass_workbench::Sources;
use splc_irs::ssm::Register;
use splc_machines::ssm::{Ending, Fault, FaultKind, Image, Machine, Outcome};

/// Words a fault, or the reaching of the step limit, for which the sanitizer has no finding.
pub(super) fn explain(
    file: FileId,
    sources: &Sources,
    image: &Image,
    outcome: &Outcome,
    machine: &Machine,
    was_sanitized: bool,
) -> Diagnostic {
    let line_of = |address| line_span(file, sources, image.line_at(address));
    let mut error = match &outcome.ending {
        Ending::Fault(fault) if image.line_at(fault.pc).is_some() => {
            let pc = machine.failed_check().map_or(fault.pc, |(branch, _)| branch);
            Diagnostic::error(line_of(pc), fault.to_string())
        }
        Ending::Fault(fault) => {
            Diagnostic::error(line_of(machine.last_in_code()), fault.to_string())
                .with_remark("this leads out of the program's instructions")
        }
        _ => {
            let next = line_of(machine.register(Register::Pc));
            step_limit(outcome.steps, next.or(line_of(machine.last_in_code())))
        }
    };
    let text = sources[file].text();
    if let Some(notes) = notes_on_source(text, outcome, machine) {
        error.notes.extend(notes);
        return error;
    }
    // A program that reports a fault has found the cause by itself.
    let is_reported =
        matches!(outcome.ending, Ending::Fault(Fault { kind: FaultKind::Reported(_), .. }));
    if was_sanitized || is_reported {
        return error;
    }
    error.with_note(
        "the cause may lie earlier; `--sanitize` stops at the instruction that goes wrong",
    )
}

pub(super) fn line_span(file: FileId, sources: &Sources, line: Option<u32>) -> Span {
    line.and_then(|line| sources[file].line(line as usize))
        .map_or(Span::NONE, |bytes| Span::new(file, bytes))
}
