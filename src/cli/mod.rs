//! The command line.

mod arguments;
mod changes;
mod checking;
mod compile;
mod dialect;
mod explore;
mod failure;
mod faults;
mod fmt;
mod list;
mod messages;
mod opt;
mod output;
mod plugins;
mod run;
mod ssm;
mod watch;

use crate::plugin::Plugin;
use crate::{Compiler, Language, Sources, Target};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use failure::{Failure, Status};
use nanopass::{AnyIr, FileId};
use splc_passes::{Options, Warnings};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    main_with(Plugin::new())
}

/// [`main`], with more passes built in.
pub fn main_with(plugin: Plugin) -> ExitCode {
    let mut arguments = Arguments::parse();
    arguments.watching.dumps_suffice = arguments.command.is_none() && arguments.output.is_none();
    let mut session = Session {
        arguments: &arguments,
        sources: Sources::default(),
        plugin,
        warnings: Warnings::default(),
        guessed: None,
    };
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
    warnings: Warnings,
    /// The program at hand and its language, which may be the wrong one.
    guessed: Option<(Language, FileId)>,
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
            (Some(Command::Checking(_) | Command::Explore(_)), None)
                if self.arguments.watching.is_asked_for() =>
            {
                Err(Failure::usage("this command does not take the flags that look at passes"))
            }
            (Some(Command::Run(running)), None) => run::run(self, running),
            (Some(Command::Check { files }), None) => compile::check(self, files),
            (Some(Command::Fmt(formatting)), None) => fmt::format_files(self, formatting),
            (Some(Command::Completions { shell }), None) => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Arguments::command(), "splc", &mut script);
                to_stdout(&script)
            }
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

    /// Loads the program at `path`, and decides its language.
    fn open(&mut self, path: &Path) -> Result<(Language, FileId), Failure> {
        if ssm::is_assembly(path) && self.arguments.compiling.lang.is_none() {
            let name = path.display();
            return Err(Failure::usage(format!(
                "{name} is assembly, which only `run` and `check` take"
            )));
        }
        let file = self.load(path)?;
        let guess = || Language::of_file(path, self.sources[file].text());
        let language = self.arguments.compiling.lang.unwrap_or_else(guess);
        self.guessed = Some((language, file));
        Ok((language, file))
    }

    /// Reads the program at `path` into the first IR of its language.
    fn read(&mut self, path: &Path) -> Result<(Language, AnyIr), Failure> {
        let (language, file) = self.open(path)?;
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
        let memory = match (target, language.is_dynamic()) {
            (Target::Ssm, false) => default_memory,
            (Target::Native, true) => Options::PLENTY_FOR_COPYING,
            _ => Options::PLENTY_OF_MEMORY,
        };
        let mut compiler = Compiler::targeting(target, language, compiling.options(memory));
        self.customise(&mut compiler)?.iter().for_each(|warning| self.report(warning));
        // The other commands are about passes rather than the program, and some compile it many times.
        if matches!(command, None | Some(Command::Run(_) | Command::Check { .. })) {
            compiler.context = compiler.context.with(self.warnings.clone());
        }
        Ok(compiler)
    }

    /// Carries on after a file that fails, and ends with the worst status.
    fn for_each_file(
        &mut self,
        paths: &[PathBuf],
        mut action: impl FnMut(&mut Self, &Path) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let statuses = paths.iter().map(|path| {
            let result = action(self, path);
            self.conclude(result)
        });
        match statuses.max().unwrap_or(Status::Success) {
            Status::Success => Ok(()),
            status => Err(Failure::silent(status)),
        }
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
