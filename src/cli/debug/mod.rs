//! `splc debug`.

mod terminal;

use super::{Session, ssm};
use crate::debug::{Debugger, Program};
use crate::running::{load_failure, memory_for};
use nanopass_workbench::cli::{Failure, MOST_MESSAGES};
use splc_machines::ssm::Config;
use std::path::{Path, PathBuf};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Step through a .ssm file or a program of the SPL family, forwards and backwards
    #[command(
        after_help = "Examples:\n  splc debug yours.ssm\n  echo 'break main\n  continue\n  backtrace' | splc debug prog.spl\n\nIts command `help` lists the others."
    )]
    Debug {
        /// The program
        file: PathBuf,

        /// What the program reads [default: standard input, between the commands]
        #[arg(long, value_name = "FILE")]
        input: Option<PathBuf>,
    },
}

pub(super) fn dispatch(session: &mut Session, command: &Command) -> Result<(), Failure> {
    let Command::Debug { file, input } = command;
    if file == "-" {
        return Err(Failure::usage(
            "standard input has the commands, so the program must be in a file",
        ));
    }
    let (program, memory) =
        if ssm::is_assembly(file) { assembly(session, file)? } else { source(session, file)? };
    let config = Config { memory, ..Config::default() };
    let mut debugger =
        Debugger::new(program, &config, ssm::version(session)).map_err(load_failure)?;
    if let Some(path) = input {
        debugger
            .give_input(&std::fs::read(path).map_err(|error| Failure::io("read", path, &error))?);
        debugger.close_input();
    }
    terminal::converse(&mut debugger)
}

/// The program in a `.ssm` file, and its memory.
fn assembly(session: &mut Session, path: &Path) -> Result<(Program, usize), Failure> {
    let (file, image) = ssm::load_image(session, path)?;
    let memory = memory_for(&image, session.splc.choices.memory, ssm::version(session));
    Ok((session.with_sources(|sources| Program::assembly(image, file, sources)), memory))
}

/// The same for source.
fn source(session: &mut Session, path: &Path) -> Result<(Program, usize), Failure> {
    let (_, file) = session.open(path)?;
    let loaded =
        Program::compile(&session.splc, file, &mut session.bench.sources, &session.warnings)?;
    let warnings = session.warnings.take();
    warnings.iter().take(MOST_MESSAGES).for_each(|warning| session.bench.report(warning));
    Ok(loaded)
}
