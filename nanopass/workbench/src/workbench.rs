//! The whole command line, for a compiler with one reader and one pipeline.

use crate::blame::blame_panic;
use crate::cli::{self, Failure, Flags, Running, Session};
use crate::plugin::{self, Place, Plugin};
use crate::{Compiler, Driver, Generator, Settings, Source, Sources};
use clap::{CommandFactory, FromArgMatches};
use nanopass::{AnyIr, Context, Diagnostic, Diagnostics, FileId, Input, Ir, Pass, Pipeline};
use proptest::strategy::Strategy;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

/// A reader and a pipeline, which [`Workbench::main`] makes into a command line.
#[must_use]
pub struct Workbench {
    name: &'static str,
    read: Box<Reader>,
    pipeline: Pipeline,
    context: fn() -> Context,
    generator: Option<Box<dyn Fn() -> Generator + Send + Sync>>,
    counts: fn(&Context) -> Vec<(String, u64)>,
}

type Reader = dyn Fn(&str, FileId) -> Result<AnyIr, Diagnostics> + Send + Sync;

impl Workbench {
    /// The command `name`. `read` takes source text to the IR that `pipeline` starts from.
    pub fn new<Program: Ir, Error: Into<Diagnostics>>(
        name: &'static str,
        read: impl Fn(&str, FileId) -> Result<Program, Error> + Send + Sync + 'static,
        pipeline: Pipeline,
    ) -> Workbench {
        Workbench {
            name,
            read: Box::new(move |text, file| read(text, file).map(AnyIr::new).map_err(Into::into)),
            pipeline,
            context: Context::default,
            generator: None,
            counts: |_| Vec::new(),
        }
    }

    /// Says how to make what the passes need besides the program.
    pub fn with_context(self, context: fn() -> Context) -> Workbench {
        Workbench { context, ..self }
    }

    /// Gives `fuzz` source texts, in place of the programs that it derives from the grammar.
    pub fn with_programs<Programs: Strategy<Value = String> + 'static>(
        self,
        programs: impl Fn() -> Programs + Send + Sync + 'static,
    ) -> Workbench {
        let input = || Input::with_budget(crate::fuzz::DEFAULT_BUDGET);
        let generator = move || Generator { programs: programs().boxed(), input: input() };
        Workbench { generator: Some(Box::new(generator)), ..self }
    }

    /// Adds rows to the report of `fuzz`. See [`Driver::counts`].
    pub fn with_counts(self, counts: fn(&Context) -> Vec<(String, u64)>) -> Workbench {
        Workbench { counts, ..self }
    }

    /// Does what the process's arguments say.
    pub fn main(self) -> ExitCode {
        self.main_with(Plugin::new())
    }

    /// [`Workbench::main`], with more passes built in.
    pub fn main_with(self, plugin: Plugin) -> ExitCode {
        let matches = Arguments::command().name(self.name).get_matches();
        let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        crate::cli::run_command(|| {
            let mut session = Session::new(Arc::new(self), &arguments.flags, plugin);
            let result = session.load_plugins().and_then(|()| dispatch(&mut session, &arguments));
            session.conclude(result)
        })
    }

    /// The `main` of an executable that offers `pass` to this compiler's `--plugin`.
    pub fn serve(self, place: Place, pass: Pass) -> ExitCode {
        plugin::serve(&self, place, pass)
    }
}

impl Driver for Workbench {
    fn name(&self) -> &str {
        self.name
    }

    fn read(&self, file: FileId, sources: &mut Sources) -> Result<AnyIr, Diagnostics> {
        blame_panic("the reader", || (self.read)(sources[file].text(), file))?
    }

    fn compiler(&self, _: &Source, _: &Settings) -> Result<Compiler, Diagnostic> {
        self.pipeline.check().map_err(|error| Diagnostic::bug(error.to_string()))?;
        Ok(Compiler { pipeline: self.pipeline.clone(), context: (self.context)() })
    }

    fn pipelines(&self) -> Vec<Pipeline> {
        vec![self.pipeline.clone()]
    }

    fn resume(&self, _: &mut Settings) -> Result<Context, Diagnostic> {
        Ok((self.context)())
    }

    fn generator(&self) -> Result<Option<Generator>, Diagnostic> {
        Ok(self.generator.as_ref().map(|make| make()))
    }

    fn counts(&self, context: &Context) -> Vec<(String, u64)> {
        (self.counts)(context)
    }
}

const NOTES: &str = "\
Where a pass runs several times, PASS@2 names its second run.

Exit status: 0 success, 1 the source is rejected, 2 usage or I/O error,
3 the program faulted, 4 a compiler bug.";

/// A nanopass compiler.
#[derive(clap::Parser)]
#[command(after_help = NOTES, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// The file to compile; `-` is standard input
    file: Option<PathBuf>,

    /// Where to write the last IR [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    #[command(flatten)]
    flags: Flags,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Compile a program, and run its last IR
    Run(Running),
    #[command(flatten)]
    Shared(cli::Command),
}

fn dispatch(session: &mut Session, arguments: &Arguments) -> Result<(), Failure> {
    let (file, output) = (arguments.file.as_deref(), arguments.output.as_deref());
    let Some(command) = &arguments.command else {
        return cli::compile(session, session.file_to_compile(file)?, output);
    };
    cli::refuse_before_command(file, output)?;
    match command {
        Command::Run(running) => cli::run(session, running),
        Command::Shared(command) => session.dispatch(command),
    }
}
