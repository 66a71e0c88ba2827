//! `splc run`.

use super::Session;
use super::failure::{Failure, Status};
use super::watch::compile_watching;
use nanopass::{Diagnostic, Ending, Input, Span};
use splc_passes::Options;
use std::io;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Running {
    /// The program
    pub file: PathBuf,

    /// Print the number of instructions executed, and more, to standard error
    #[arg(long)]
    pub stats: bool,

    /// Stop with a fault after this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,

    /// Print each instruction as it is executed, to standard error
    #[arg(long)]
    pub trace: bool,

    /// Print the steps taken under each label, to standard error
    #[arg(long)]
    pub profile: bool,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<String>,
}

pub fn run(session: &mut Session, running: &Running) -> Result<(), Failure> {
    if running.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ssm")) {
        return super::ssm::run_file(session, running);
    }
    let (language, program) = session.read(&running.file)?;
    let compiler = session.compiler(language, Options::PLENTY_OF_MEMORY)?;
    let program =
        compile_watching(&compiler, program, &session.arguments.watching, &mut io::stderr())?;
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
