//! `splc ssm`, for scripts that were written for the Java machine.

use crate::cli::Session;
use crate::cli::arguments::Arguments;
use crate::running::refusal;
use clap::CommandFactory;
use nanopass::{Diagnostic, FileId, Span};
use nanopass_workbench::cli::{Failure, Status, to_stderr, to_stdout};
use splc_irs::SsmVersion;
use splc_machines::ssm::{
    Config, Dialect, Ending, Fault, FaultKind, Image, LoadError, Machine, Streams,
    assemble_despite_errors, assemble_for, java_report_on,
};
use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(args_override_self = true)]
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

    /// The pause between steps in the window, which makes no difference here
    #[arg(long, value_name = "MILLISECONDS", allow_negative_numbers = true)]
    guidelay: Option<i64>,

    /// Print the version of the Java machine that is imitated
    #[arg(long)]
    version: bool,
}

/// The Java machine exits with 1 whatever went wrong. Only a limit of the host keeps our own status.
pub(crate) fn imitate_java(session: &mut Session, flags: &JavaFlags) -> Result<(), Failure> {
    let version = super::version(session);
    let as_java =
        |failure: Failure| Failure { status: failure.status.min(Status::Rejected), ..failure };
    if flags.version {
        return to_stdout(format!("{}\n", version_number(version)).as_bytes()).map_err(as_java);
    }
    let image = read_program(session, flags).map_err(as_java)?;
    let config = Config {
        memory: session.splc.choices.memory.unwrap_or(version.memory()) as usize,
        max_steps: flags.clisteps.and_then(|steps| steps.try_into().ok()),
        dialect: Dialect::Java { halt_on_error: flags.haltonerror },
        ..Config::default()
    };
    let streams = Streams {
        input: &mut io::stdin().lock(),
        output: &mut io::stdout(),
        errors: &mut io::stderr(),
    };
    let machine = Machine::new(&image, &config, streams).map_err(|error| match error {
        LoadError::MemoryRefused { .. } => refusal(&error),
        _ => Diagnostic::error(Span::NONE, error.to_string()).into(),
    });
    let mut machine = machine?.with_version(version);
    let ending = machine.run().ending;
    to_stdout(ending.java_trailer_on(version).as_bytes()).map_err(as_java)?;
    if let Ending::Fault(fault @ Fault { kind, .. }) = &ending
        && !kind.has_java_message()
    {
        super::start_line(&machine);
        if let FaultKind::MemoryRefused(_) = kind {
            return Err(refusal(kind));
        }
        to_stderr(&format!("{fault}\n"));
    }
    if ending.java_exit_code() == 0 { Ok(()) } else { Err(Failure::silent(Status::Rejected)) }
}

/// Ends the process as `clap` would, but with the Java machine's status if the command is `ssm`.
pub(crate) fn exit_on_usage_error(error: &clap::Error) -> ! {
    let understood = Arguments::command().ignore_errors(true).try_get_matches();
    if error.use_stderr() && understood.is_ok_and(|it| it.subcommand_name() == Some("ssm")) {
        _ = error.print();
        std::process::exit(Status::Rejected as i32);
    }
    error.exit()
}

fn version_number(version: SsmVersion) -> &'static str {
    match version {
        SsmVersion::Utrecht => "2.2.0",
        SsmVersion::Radboud24 => "2.4.0",
        _ => "2.3.0",
    }
}

fn read_program(session: &mut Session, flags: &JavaFlags) -> Result<Image, Failure> {
    let version = super::version(session);
    if flags.haltonerror && version == SsmVersion::Utrecht {
        return Err(Failure::usage("Utrecht's machine has no `--haltonerror`"));
    }
    let path = flags.program.as_deref().or(flags.stdin.then_some(Path::new("-")));
    let file =
        load(session, path.ok_or_else(|| Failure::usage("give `--file PATH` or `--stdin`"))?)?;
    let text = session.bench.sources[file].text();
    let report = |errors: &[_]| to_stdout(java_report_on(errors, version).as_bytes());
    if version == SsmVersion::Utrecht {
        let (image, errors) = assemble_despite_errors(text, version);
        return report(&errors).map(|()| image);
    }
    assemble_for(text, version)
        .or_else(|errors| report(&errors).and(Err(Failure::silent(Status::Rejected))))
}

/// Loads a file of assembly, and warns if it is saved in a way that only we can read.
pub(super) fn load(session: &mut Session, path: &Path) -> Result<FileId, Failure> {
    let encoding = match first_bytes(path).unwrap_or_default()[..] {
        [0xEF, 0xBB, 0xBF] => Some("starts with a byte-order mark"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] | [1..=0x7F, 0, ..] => {
            Some("is in UTF-16")
        }
        _ => None,
    };
    let file = session.bench.load(path)?;
    if let Some(reason) = encoding {
        let message = format!("the Java machine would refuse this file, because it {reason}");
        let warning = Diagnostic::warning(Span::new(file, 0..0), message);
        session.bench.report(&warning.with_note("save it as UTF-8 without a byte-order mark"));
    }
    Ok(file)
}

/// Looks at the start of a file without using it up, which rules out a named pipe.
fn first_bytes(path: &Path) -> io::Result<Vec<u8>> {
    const COUNT: u64 = 3;
    let mut bytes = Vec::new();
    if path == "-" {
        io::stdin().lock().fill_buf()?.take(COUNT).read_to_end(&mut bytes)?;
    } else if path.is_file() {
        File::open(path)?.take(COUNT).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
