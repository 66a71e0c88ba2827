//! Our own assembly, seen from the source that it was compiled from.

use crate::cli::Session;
use crate::cli::faults;
use crate::cli::run::Running;
use crate::driver::execute::program_fault;
use nanopass::{Diagnostic, Span};
use nanopass_workbench::Sources;
use nanopass_workbench::cli::Failure;
use splc_irs::fault;
use splc_irs::ssm::{Assembly, Program, Register};
use splc_machines::ssm::{Fault, FaultKind, Machine, assemble};

/// The most characters of a source line that a comment repeats.
const COMMENT_WIDTH: usize = 100;

/// Runs what the compiler gave.
pub(crate) fn run_assembly(
    session: &Session,
    running: &Running,
    assembly: &Assembly,
) -> Result<(), Failure> {
    let image = assemble(&assembly.to_string()).map_err(|errors| {
        let bug = Diagnostic::bug("the emitted code does not assemble");
        errors.iter().fold(bug, |bug, error| bug.with_note(error.to_string()))
    })?;
    let locate = |pc, machine: &Machine| {
        let height = (machine.register(Register::Sp) as usize).saturating_add(1);
        assembly.locate(pc, machine.memory().get(..height).unwrap_or(machine.memory()))
    };
    let explain = |fault: &Fault, span| explain(fault, span, assembly.memory());
    super::run_image(session, running, &image, None, locate, explain)
}

fn explain(found: &Fault, span: Span, memory: u32) -> Diagnostic {
    let Some(message) = program_fault(&found.kind) else {
        return Diagnostic::error(span, found.to_string());
    };
    let least = Program::TRACING_MEMORY;
    match found.kind {
        FaultKind::Reported(_) if memory < least => faults::explain(message, Span::NONE, memory)
            .with_note(format!("with a `--memory` of {least} words or more, this names its line")),
        _ if message == fault::BAD_INPUT => {
            Diagnostic::error(span, message).with_note(found.kind.to_string())
        }
        _ => faults::explain(message, span, memory),
    }
}

/// The text of a `.ssm` file, with each line of the source in a comment above its code.
pub(crate) fn annotated(assembly: &Assembly, sources: &Sources) -> String {
    let mut text = String::new();
    let mut last_line = None;
    let additions = assembly.line_spans().zip(assembly.line_remarks());
    for (code, (span, remark)) in assembly.to_string().lines().zip(additions) {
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
        text += remark;
        text.push('\n');
    }
    text
}
