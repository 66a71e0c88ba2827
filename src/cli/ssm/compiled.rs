//! Our own assembly, seen from the source that it was compiled from.

use crate::Sources;
use crate::cli::Session;
use crate::cli::failure::Failure;
use crate::cli::run::Running;
use crate::execute::program_fault;
use nanopass::{Diagnostic, Span};
use splc_irs::fault;
use splc_irs::ssm::{Assembly, Program, Register};
use splc_machines::ssm::{Fault, FaultKind, Machine, assemble};

/// The most characters of a source line that a comment repeats.
const COMMENT_WIDTH: usize = 100;

/// Runs what the compiler gave.
pub fn run_assembly(
    session: &Session,
    running: &Running,
    assembly: &Assembly,
) -> Result<(), Failure> {
    let image = assemble(&assembly.to_string()).map_err(|errors| {
        let bug = Diagnostic::bug("the emitted code does not assemble");
        errors.iter().fold(bug, |bug, error| bug.with_note(error.to_string()))
    })?;
    super::run_image(session, running, &image, None, |fault, machine| {
        explain(assembly, fault, machine)
    })
}

fn explain(assembly: &Assembly, found: &Fault, machine: &Machine) -> Diagnostic {
    let height = (machine.register(Register::Sp) as usize).saturating_add(1);
    let stack = machine.memory().get(..height).unwrap_or(machine.memory());
    let is_untraced =
        matches!(found.kind, FaultKind::Reported(_)) && assembly.memory() < Program::TRACING_MEMORY;
    let span = if is_untraced { Span::NONE } else { assembly.locate(found.pc, stack) };
    let Some(message) = program_fault(&found.kind) else {
        return Diagnostic::error(span, found.to_string());
    };
    let error = Diagnostic::error(span, message);
    match message {
        fault::STACK_OVERFLOW | fault::OUT_OF_MEMORY => error.with_note(format!(
            "the memory of {} words is exhausted; `--memory` sets it",
            assembly.memory()
        )),
        fault::BAD_INPUT => error.with_note(found.kind.to_string()),
        _ if is_untraced => error.with_note(format!(
            "with a `--memory` of {} words or more, this message names its line",
            Program::TRACING_MEMORY
        )),
        _ => error,
    }
}

/// The text of a `.ssm` file, with each line of the source in a comment above its code.
pub fn annotated(assembly: &Assembly, sources: &Sources) -> String {
    let mut text = String::new();
    let mut last_line = None;
    for (code, span) in assembly.to_string().lines().zip(assembly.line_spans()) {
        if let Some((source, number)) =
            sources.get(span.file).and_then(|it| Some((it, it.line_of(span)?)))
            && last_line.replace((span.file, number)) != Some((span.file, number))
            && let Some(bytes) = source.line(number)
        {
            let shown = source.text()[bytes].chars().take(COMMENT_WIDTH);
            // Nothing may end the comment early, on any assembler.
            let shown =
                shown.map(|it| if it.is_control() || it.is_whitespace() { ' ' } else { it });
            text += &format!("    ; {number}: {}\n", shown.collect::<String>());
        }
        text += code;
        text.push('\n');
    }
    text
}
