//! The command line.

mod arguments;
mod changes;
mod checking;
mod compile;
mod explore;
mod failure;
mod list;
mod opt;
mod output;
mod plugins;
mod run;
mod ssm;
mod watch;

use crate::plugin::Plugin;
use crate::{Compiler, Language, Sources, Target, render};
use arguments::{Arguments, Command};
use clap::Parser;
use failure::{Failure, Status};
use nanopass::{AnyIr, Diagnostic, FileId};
use splc_passes::Options;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    main_with(Plugin::new())
}

/// [`main`], with more passes built in.
pub fn main_with(plugin: Plugin) -> ExitCode {
    let mut arguments = Arguments::parse();
    arguments.watching.dumps_suffice = arguments.command.is_none() && arguments.output.is_none();
    let mut session = Session { arguments: &arguments, sources: Sources::default(), plugin };
    session.sources.include_folders.clone_from(&arguments.compiling.include);
    let status = nanopass::with_deep_stack(|| {
        let result = session.load_plugins().and_then(|()| session.dispatch());
        session.conclude(result)
    });
    ExitCode::from(status as u8)
}

/// One invocation: what was asked for, and the files read so far.
struct Session<'a> {
    arguments: &'a Arguments,
    sources: Sources,
    /// The passes that are not splc's own, whether built in or loaded by `--plugin`.
    plugin: Plugin,
}

impl Session<'_> {
    fn dispatch(&mut self) -> Result<(), Failure> {
        let Arguments { command, file, output, .. } = self.arguments;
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
            (Some(Command::Passes), None) => list::passes(self),
            (Some(Command::Irs { name: None }), None) => list::irs(self),
            (Some(Command::Irs { name: Some(name) }), None) => list::grammar(self, name),
            (Some(Command::Opt(replaying)), None) => opt::replay(self, replaying),
            (Some(Command::Explore(exploring)), None) => explore::explore(self, exploring),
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
        let Arguments { command, compiling, .. } = self.arguments;
        let runs = matches!(command, Some(Command::Run(_) | Command::Checking(_)));
        let target = compiling.target.unwrap_or(if runs {
            Target::for_running(language)
        } else {
            Target::Ssm
        });
        let memory = if target == Target::Ssm { default_memory } else { Options::PLENTY_OF_MEMORY };
        let mut compiler = Compiler::targeting(target, language, compiling.options(memory));
        self.customise(&mut compiler)?.iter().for_each(|warning| self.report(warning));
        Ok(compiler)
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
