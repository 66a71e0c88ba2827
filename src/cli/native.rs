//! Running and linking native code.

use super::Session;
use super::faults::{self, Chain};
use super::run::Running;
use crate::Language;
use nanopass::{Diagnostic, Span};
use nanopass_workbench::cli::{Failure, Status, to_stderr};
use splc_irs::fault;
use splc_machines::native::{self, Ending, Fault, LinkError, MachineCode, Role, Streams};
use std::path::Path;
use std::time::Instant;

pub(super) fn run(session: &Session, running: &Running, code: MachineCode) -> Result<(), Failure> {
    let (code, sources) = (code.with_arguments(running.command_line()), &session.bench.sources);
    let start = Instant::now();
    let (ending, calls) = code.run_with_calls(running.max_steps, Streams::Standard)?;
    if running.stats {
        let (bytes, seconds) = (nanopass::Ir::size(&code), start.elapsed().as_secs_f64());
        to_stderr(&format!("code_bytes={bytes}\nseconds={seconds:.6}\n"));
    }
    let chain = Chain::of(&calls);
    let fault = match ending {
        Ending::Finished => return Ok(()),
        Ending::Fault(fault) => {
            faults::report(fault.message.as_str(), &chain, code.memory(), sources)
        }
        Ending::StepLimit => {
            let limit = faults::step_limit(running.max_steps.unwrap_or(u64::MAX), Span::NONE);
            faults::located(limit.message, &chain, sources)
        }
        Ending::OutputFailed(error) => return Err(Failure::output(error)),
        Ending::CannotStart(error) => {
            return Err(Failure::usage(format!("cannot start the program: {error}")));
        }
        Ending::Refused => {
            let message = "the system refused the program more memory; `ulimit` may allow more";
            return Err(Failure::usage(message));
        }
        _ => return Err(Diagnostic::bug("the program reached code that is unreachable").into()),
    };
    Err(Failure::new(Status::Faulted, fault))
}

pub(super) fn link(
    session: &Session,
    language: Language,
    code: &MachineCode,
    output: &Path,
) -> Result<(), Failure> {
    let sources = &session.bench.sources;
    let report = |Fault { message, span }| {
        let message = message.as_str();
        let mut error = Diagnostic::error(Span::NONE, faults::headline(message, span, sources));
        error.notes = faults::advice(message, message == fault::STACK_OVERFLOW, code.memory());
        faults::brief_report(&error, language, sources)
    };
    let place = |span, role| {
        let place = sources.locate(span)?.to_string();
        Some(match role {
            Role::Fault => faults::place_line(&place),
            Role::Caller => faults::note_line(&faults::called_from(&place)),
        })
    };
    let executable = native::link_with_calls(code, report, place).map_err(|error| {
        let mut message = Diagnostic::error(Span::NONE, error.to_string());
        if let LinkError::NoLinker(_) = error {
            message = message
                .with_note("an executable needs a C compiler, such as gcc or clang")
                .with_note("the variable `CC` names it, or else it is `cc` on the PATH")
                .with_note("`splc run --target native` needs none");
        }
        Failure::new(Status::Usage, message)
    })?;
    session.bench.write_executable(output, &executable)
}
