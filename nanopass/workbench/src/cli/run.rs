//! Compiling and running, for a compiler whose last IR is all that it gives.

use super::input::standard_input;
use super::{Failure, Goal, Session, Status, to_stdout};
use nanopass::{Diagnostic, Ending, Input, Span};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct Running {
    /// The program, or a dump of it
    file: PathBuf,

    /// Stop with a fault after this many steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

/// Writes the text of the last IR.
pub(crate) fn compile(
    session: &mut Session,
    path: &Path,
    output: Option<&Path>,
) -> Result<(), Failure> {
    let subject = session.open(path)?;
    let compiler = session.compiler(subject.file, subject.header.as_ref())?;
    if output.is_none() && session.flags.dumps_anything() {
        return session.compile(&compiler, subject.program, Goal::Dumps).map(drop);
    }
    let program = session.compile(&compiler, subject.program, Goal::Code)?;
    session.write(output.unwrap_or(Path::new("-")), format!("{program}\n").as_bytes())
}

pub(crate) fn run(session: &mut Session, running: &Running) -> Result<(), Failure> {
    let subject = session.open(&running.file)?;
    let compiler = session.compiler(subject.file, subject.header.as_ref())?;
    let program = session.compile(&compiler, subject.program, Goal::Run)?;
    let machine = session.driver.machine(&compiler.context);

    let mut input = Input::with_budget(running.max_steps.unwrap_or(u64::MAX));
    input.arguments.push(running.file.to_string_lossy().into_owned());
    input.arguments.extend_from_slice(&running.arguments);
    input.stdin = standard_input(&input, |input| machine.run(&program, input).ok()?)?;
    let outcome = machine.run(&program, &input)?.ok_or_else(|| {
        Failure::usage(format!("the last IR, `{:?}`, has no interpreter", program.kind()))
    })?;
    to_stdout(&outcome.output)?;
    let message = match outcome.ending {
        Ending::Finished => return Ok(()),
        Ending::Fault(message) | Ending::Exhausted(message) => message,
        stuck @ Ending::Stuck(_) => format!("the program {stuck}"),
    };
    Err(Failure::new(Status::Faulted, Diagnostic::error(Span::NONE, message)))
}
