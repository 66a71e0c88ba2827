//! `splc ssm`, for scripts that were written for the Java machine.

use crate::cli::Session;
use nanopass::{Diagnostic, Span};
use nanopass_workbench::cli::{Failure, Status, to_stderr, to_stdout};
use splc_machines::ssm::{
    Config, DEFAULT_MEMORY, Dialect, Ending, Machine, Streams, assemble, java_report,
};
use std::io;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct JavaFlags {
    /// Run without a window, as splc always does
    #[arg(long)]
    cli: bool,

    /// The program
    #[arg(long = "file", value_name = "PATH", conflicts_with = "stdin")]
    program: Option<PathBuf>,

    /// Read the program from standard input
    #[arg(long)]
    stdin: bool,

    /// Stop at a bad address or register
    #[arg(long)]
    haltonerror: bool,

    /// Stop after this many instructions; a negative number means never
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    clisteps: Option<i64>,
}

/// The Java machine exits with 1 whatever went wrong.
pub(crate) fn imitate_java(session: &mut Session, flags: &JavaFlags) -> Result<(), Failure> {
    run(session, flags)
        .map_err(|failure| Failure { status: failure.status.min(Status::Rejected), ..failure })
}

fn run(session: &mut Session, flags: &JavaFlags) -> Result<(), Failure> {
    let path = flags.program.as_deref().or(flags.stdin.then_some(Path::new("-")));
    let file = session
        .bench
        .load(path.ok_or_else(|| Failure::usage("give `--file PATH` or `--stdin`"))?)?;
    let image = assemble(session.bench.sources[file].text()).or_else(|errors| {
        to_stdout(java_report(&errors).as_bytes()).and(Err(Failure::silent(Status::Rejected)))
    })?;
    let config = Config {
        memory: session.splc.choices.memory.map_or(DEFAULT_MEMORY, |words| words as usize),
        max_steps: flags.clisteps.and_then(|steps| steps.try_into().ok()),
        dialect: Dialect::Java { halt_on_error: flags.haltonerror },
        ..Config::default()
    };
    let streams = Streams {
        input: &mut io::stdin().lock(),
        output: &mut io::stdout(),
        errors: &mut io::stderr(),
    };
    let machine = Machine::new(&image, &config, streams);
    let ending =
        machine.map_err(|error| Diagnostic::error(Span::NONE, error.to_string()))?.run().ending;
    to_stdout(ending.java_trailer().as_bytes())?;
    if let Ending::Fault(fault) = &ending
        && !fault.kind.has_java_message()
    {
        to_stderr(&format!("{fault}\n"));
    }
    if ending.java_exit_code() == 0 { Ok(()) } else { Err(Failure::silent(Status::Rejected)) }
}
