//! The command line. The commands that are about passes are the workbench's.

mod arguments;
mod compile;
mod compiling;
mod debug;
mod fmt;
mod native;
mod run;
mod spiral;
mod ssm;
mod testing;

use crate::plugin::Plugin;
use crate::workbench::Splc;
use crate::{Language, Sources, advice};
use arguments::{Arguments, Command};
use clap::CommandFactory;
use nanopass::{AnyIr, FileId};
use nanopass_workbench::cli::{self, Failure, MOST_MESSAGES, Status, to_stdout};
use nanopass_workbench::{Compiler, Driver};
use splc_machines::native::{HEADER, Linker};
use splc_passes::Warnings;
use splc_passes::spiral::Externs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    Plugin::new().main()
}

impl Plugin {
    /// Does what the process's arguments say, as `splc` would with these changes.
    pub fn main(self) -> ExitCode {
        let arguments =
            Arguments::of_process().unwrap_or_else(|error| ssm::exit_on_usage_error(&error));
        cli::run_command(|| {
            let splc = Arc::new(Splc { rules: self.rules, ..arguments.splc() });
            let mut session = Session {
                arguments: &arguments,
                bench: cli::Session::new(splc.clone(), &arguments.flags, self.passes),
                splc,
                warnings: Warnings::default(),
                program: None,
                linker: Linker::default(),
            };
            let result = session.bench.load_plugins().and_then(|()| session.dispatch());
            session.conclude(result)
        })
    }
}

/// One invocation: what was asked for, and the files read so far.
struct Session<'a> {
    arguments: &'a Arguments,
    splc: Arc<Splc>,
    bench: cli::Session<'a>,
    warnings: Warnings,
    /// The program at hand, whose language may have been guessed wrongly.
    program: Option<FileId>,
    /// Has the files of `--link`.
    linker: Linker,
}

impl Session<'_> {
    fn dispatch(&mut self) -> Result<(), Failure> {
        self.linker = native::linker(self)?;
        let (file, output) = (self.arguments.file.as_deref(), self.arguments.output.as_deref());
        let Some(command) = &self.arguments.command else {
            return compile::compile(self, self.bench.file_to_compile(file)?, output);
        };
        cli::refuse_before_command(file, output)?;
        match command {
            Command::Run(running) => run::run(self, running),
            Command::Check { files } => compile::check(self, files),
            Command::Fmt(formatting) => fmt::format_files(self, formatting),
            Command::Ssm(flags) => ssm::imitate_java(self, flags),
            Command::Spiral(flags) => spiral::compile(self, flags),
            Command::Header => to_stdout(HEADER.as_bytes()),
            Command::Debugging(command) => debug::dispatch(self, command),
            Command::Testing(command) => testing::dispatch(self, command),
            Command::Workbench(command) => {
                if let Some(path) = command.program() {
                    self.expect_program(path)?;
                }
                self.bench.dispatch(command)
            }
            Command::Lsp { stdio: _ } => crate::lsp::serve(&Splc {
                externs: Externs(self.linker.externs()),
                ..self.arguments.splc()
            }),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Arguments::command(), "splc", &mut script);
                to_stdout(&script)
            }
        }
    }

    /// Notes that the next file to be loaded, from `path`, is the program at hand.
    fn expect_program(&mut self, path: &Path) -> Result<(), Failure> {
        if ssm::is_assembly(path) && self.splc.language.is_none() {
            let name = path.display();
            return Err(Failure::usage(format!(
                "{name} is assembly, which only `run`, `debug` and `check` take"
            )));
        }
        self.program = Some(FileId(self.bench.sources.iter().count() as u32));
        Ok(())
    }

    /// Loads the program at `path`, and decides its language.
    fn open(&mut self, path: &Path) -> Result<(Language, FileId), Failure> {
        self.expect_program(path)?;
        let file = self.bench.load(path)?;
        let language = self.splc.language_of(&self.bench.sources[file]);
        if language == Language::Spiral {
            spiral::mention_original_library(self);
        }
        Ok((language, file))
    }

    /// Reads the program at `path` into the first IR of its language.
    fn read(&mut self, path: &Path) -> Result<(Language, AnyIr), Failure> {
        let (language, file) = self.open(path)?;
        Ok((language, self.splc.read(file, &mut self.bench.sources)?))
    }

    fn with_sources<T>(&mut self, work: impl FnOnce(&mut Sources) -> T) -> T {
        Sources::lend(&mut self.bench.sources, &self.splc.include_folders, work)
    }

    /// The compiler that the flags ask for. Unlike those of the workbench's commands, which are about
    /// passes rather than the program, it gathers warnings.
    fn compiler(&self, language: Language, default_memory: u32) -> Result<Compiler, Failure> {
        let compiler = self.splc.compiler_for(language, self.splc.choices, default_memory);
        let Compiler { mut pipeline, context } = compiler.map_err(Failure::of_setup)?;
        self.bench.customise(&mut pipeline)?.iter().for_each(|it| self.bench.report(it));
        let context = context.with(self.warnings.clone()).with(Externs(self.linker.externs()));
        Ok(Compiler { pipeline, context })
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

    /// Reports the warnings and any failure, and gives the exit status.
    ///
    /// Warnings are dropped beside errors, which often cause them.
    fn conclude(&mut self, mut result: Result<(), Failure>) -> Status {
        let (warnings, program) = (self.warnings.take(), self.program.take());
        match &mut result {
            Err(Failure { status: Status::Rejected, diagnostics }) => {
                if let (Some(file), Some(last)) = (program, diagnostics.0.last_mut()) {
                    let tried = self.splc.language_of(&self.bench.sources[file]);
                    last.notes.extend(self.with_sources(|it| advice::on_dialect(tried, file, it)));
                }
            }
            _ => warnings.iter().take(MOST_MESSAGES).for_each(|it| self.bench.report(it)),
        }
        self.bench.conclude(result)
    }
}
