//! The command line.

mod arguments;
mod checking;
mod compile;
mod failure;
mod list;
mod output;
mod run;
mod ssm;
mod watch;

use crate::{Compiler, Language, Sources, render};
use arguments::{Arguments, Command};
use clap::Parser;
use failure::{Failure, Status};
use nanopass::{AnyIr, Diagnostic, FileId};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut session = Session { arguments: &arguments, sources: Sources::default() };
    session.sources.include_folders.clone_from(&arguments.compiling.include);
    let status = nanopass::with_deep_stack(|| {
        let result = session.dispatch();
        session.conclude(result)
    });
    ExitCode::from(status as u8)
}

/// One invocation: what was asked for, and the files read so far.
struct Session<'a> {
    arguments: &'a Arguments,
    sources: Sources,
}

impl Session<'_> {
    fn dispatch(&mut self) -> Result<(), Failure> {
        let Arguments { command, file, output, compiling, .. } = self.arguments;
        match (command, file) {
            (None, Some(file)) => compile::compile(self, file, output.as_deref()),
            (None, None) => Err(Failure::usage("no file to compile; try `splc --help`")),
            (Some(_), Some(file)) => {
                Err(Failure::usage(format!("`{}` must come after the command", file.display())))
            }
            (Some(_), None) if output.is_some() => {
                Err(Failure::usage("`-o` cannot come before a command"))
            }
            (Some(Command::Run(running)), None) => run::run(self, running),
            (Some(Command::Check { files }), None) => compile::check(self, files),
            (Some(Command::Checking(command)), None) => checking::dispatch(self, command),
            (Some(Command::Ssm(flags)), None) => ssm::imitate_java(self, flags),
            (Some(Command::Passes), None) => list::passes(compiling),
            (Some(Command::Irs), None) => list::irs(compiling),
        }
    }

    fn load(&mut self, path: &Path) -> Result<FileId, Failure> {
        self.sources.load(path).map_err(|error| Failure::io("read", path, &error))
    }

    /// Reads the program at `path` into the first IR of its language.
    fn read(&mut self, path: &Path) -> Result<(Language, AnyIr), Failure> {
        let file = self.load(path)?;
        let guess = || Language::of_file(path, self.sources[file].text());
        let language = self.arguments.compiling.lang.unwrap_or_else(guess);
        Ok((language, crate::read(language, file, &mut self.sources)?))
    }

    /// The compiler that the flags ask for.
    fn compiler(&self, language: Language, default_memory: u32) -> Result<Compiler, Failure> {
        Ok(Compiler::new(language, self.arguments.compiling.options(default_memory)))
    }

    /// Reports any failure, and gives the exit status.
    fn conclude(&self, result: Result<(), Failure>) -> Status {
        let Err(failure) = result else { return Status::Success };
        failure.diagnostics.0.iter().for_each(|diagnostic| self.report(diagnostic));
        failure.status
    }

    fn report(&self, diagnostic: &Diagnostic) {
        let unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        to_stderr(&render(diagnostic, &self.sources, io::stderr().is_terminal() && !unwanted));
    }
}

fn to_stdout(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(Failure::output)
}

/// Unlike `eprint!`, this does not panic if the stream is closed. There is nowhere to say so.
fn to_stderr(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}
