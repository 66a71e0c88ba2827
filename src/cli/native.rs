//! Running and linking native code.

use super::Session;
use super::arguments::Command;
use super::run::Running;
use crate::running::faults::{self, Chain};
use crate::{Language, Target};
use nanopass::{Diagnostic, Span};
use nanopass_workbench::cli::{Failure, Status, to_stderr};
use splc_irs::fault;
use splc_machines::native::{Ending, Fault, LinkError, Linker, MachineCode, Role, Streams};
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fs, process};

pub(super) fn run(
    session: &Session,
    running: &Running,
    language: Language,
    code: MachineCode,
) -> Result<(), Failure> {
    if !session.arguments.compiling.link.is_empty() {
        return run_linked(session, running, &executable(session, language, &code)?);
    }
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

/// Only an executable can hold the user's C, so one is made for the run.
fn run_linked(session: &Session, running: &Running, executable: &[u8]) -> Result<(), Failure> {
    if running.stats || running.max_steps.is_some() {
        return Err(Failure::usage("a run with `--link` takes no `--stats` or `--max-steps`"));
    }
    let cannot_run = |error| Failure::io("run", &running.file, &error);
    let folder = tempfile::tempdir().map_err(cannot_run)?;
    let path = folder.path().join("program");
    session.bench.write_executable(&path, executable)?;
    let status =
        process::Command::new(path).args(&running.arguments).status().map_err(cannot_run)?;
    match status.code() {
        Some(0) => Ok(()),
        Some(code) if code == Status::Usage as i32 => Err(Failure::silent(Status::Usage)),
        Some(_) => Err(Failure::silent(Status::Faulted)),
        None => Err(Failure::new(
            Status::Faulted,
            Diagnostic::error(Span::NONE, format!("the program ended with {status}")),
        )),
    }
}

/// The linker that the flags ask for, with the files of `--link` in it.
pub(super) fn linker(session: &Session) -> Result<Linker, Failure> {
    let (command, files) = (&session.arguments.command, &session.arguments.compiling.link);
    let links = matches!(
        command,
        None | Some(
            Command::Run(_) | Command::Check { .. } | Command::Spiral(_) | Command::Lsp { .. }
        )
    );
    if !(files.is_empty() || links && session.splc.target == Some(Target::Native)) {
        return Err(Failure::usage("`--link` is for compiling, checking and running native code"));
    }
    let mut linker = Linker::new(match command {
        Some(Command::Spiral(flags)) => flags.link_cmd.clone(),
        _ => None,
    });
    files.iter().try_for_each(|file| linker.add(file)).map_err(link_failure)?;
    Ok(linker)
}

pub(super) fn link(
    session: &Session,
    language: Language,
    code: &MachineCode,
    output: &Path,
) -> Result<(), Failure> {
    let is_output = |file: &PathBuf| {
        fs::canonicalize(output).is_ok_and(|it| fs::canonicalize(file).ok() == Some(it))
    };
    if session.arguments.compiling.link.iter().any(is_output) {
        return Err(Failure::overwriting(output));
    }
    session.bench.write_executable(output, &executable(session, language, code)?)
}

fn executable(
    session: &Session,
    language: Language,
    code: &MachineCode,
) -> Result<Vec<u8>, Failure> {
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
    session.linker.link(code, report, place).map_err(link_failure)
}

fn link_failure(error: LinkError) -> Failure {
    let mut message = Diagnostic::error(Span::NONE, error.to_string());
    if let LinkError::NoLinker(_) = error {
        message = message
            .with_note("an executable needs a C compiler, such as gcc or clang")
            .with_note("the variable `CC` names it, or else it is `cc` on the PATH")
            .with_note("`splc run --target native` needs none");
    }
    Failure::new(Status::Usage, message)
}
