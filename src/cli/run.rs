//! `splc run`.

use super::Session;
use super::arguments::Running;
use super::failure::{Failure, Status};
use super::watch::compile_watching;
use crate::Compiler;
use nanopass::{Diagnostic, Ending, Input, Span};
use splc_passes::Options;
use std::io;

pub fn run(session: &mut Session, running: &Running) -> Result<(), Failure> {
    let flags = session.arguments;
    let (language, program) = session.read(&running.file)?;
    let compiler = Compiler::new(language, flags.compiling.options(Options::PLENTY_OF_MEMORY));
    let program = compile_watching(&compiler, program, &flags.watching, &mut io::stderr())?;
    let input = Input::with_budget(running.max_steps.unwrap_or(u64::MAX));
    let outcome =
        program.run(&input).ok_or_else(|| Diagnostic::bug("the last IR cannot be run"))?;
    super::to_stdout(&outcome.output)?;
    match outcome.ending {
        Ending::Finished => Ok(()),
        ending => Err(Failure::new(
            Status::Faulted,
            Diagnostic::error(Span::NONE, format!("the program {ending}")),
        )),
    }
}
