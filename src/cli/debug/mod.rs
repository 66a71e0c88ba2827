//! `splc debug`.

mod terminal;

use super::{Session, ssm};
use crate::debug::{Debugger, Program};
use crate::workbench::Choices;
use nanopass::Diagnostic;
use nanopass_workbench::Driver;
use nanopass_workbench::cli::{Failure, MOST_MESSAGES};
use splc_machines::ssm::{Config, assemble};
use splc_passes::textbook::compile_for_debugging;
use splc_passes::{Options, Style};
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
        Debugger::new(program, &config, ssm::version(session)).map_err(ssm::load_failure)?;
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
    let memory = ssm::memory_for(session, &image);
    Ok((session.with_sources(|sources| Program::assembly(image, file, sources)), memory))
}

/// The same for source.
fn source(session: &mut Session, path: &Path) -> Result<(Program, usize), Failure> {
    let (language, file) = session.open(path)?;
    if language.is_dynamic() || session.splc.target == Some(crate::Target::Native) {
        return Err(Failure::usage(
            "the debugger takes assembly, and the SPL family on `--target ssm`",
        ));
    }
    let program = session.splc.read(file, &mut session.bench.sources)?;
    let choices = Choices { style: Some(Style::Textbook), ..session.splc.choices };
    let compiler = session
        .splc
        .compiler_for(language, choices, Options::PLENTY_OF_MEMORY)
        .map_err(Failure::of_setup)?;
    let context = compiler.context.with(session.warnings.clone());
    let (assembly, info) = compile_for_debugging(&compiler.pipeline, &context, program)?;
    session
        .warnings
        .take()
        .iter()
        .take(MOST_MESSAGES)
        .for_each(|warning| session.bench.report(warning));
    let image = assemble(&assembly.to_string())
        .map_err(|_| Diagnostic::bug("the emitted code does not assemble"))?;
    Ok((
        session.with_sources(|sources| Program::source(image, info, file, sources)),
        assembly.memory() as usize,
    ))
}
