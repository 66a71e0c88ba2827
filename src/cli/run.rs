//! `splc run`.

use super::Session;
use crate::running::faults::brief_report;
use crate::{Language, Target};
use nanopass_workbench::cli::{Failure, Goal, MOST_MESSAGES, Status, to_stderr};
use splc_machines::native::MachineCode;
use splc_passes::Options;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Running {
    /// The program
    pub file: PathBuf,

    /// Print the number of instructions executed, and more, to standard error
    #[arg(long)]
    pub stats: bool,

    /// Stop with a fault after this many instructions; natively, calls and turns of loops
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,

    /// Stop at the first instruction that misuses a word, and explain the mistake
    #[arg(long)]
    pub sanitize: bool,

    /// Print each instruction as it is executed, to standard error
    #[arg(long)]
    pub trace: bool,

    /// Print the steps taken in each function and under each label, to standard error
    #[arg(long)]
    pub profile: bool,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<String>,
}

impl Running {
    /// The program's command line, starting with its name.
    pub(crate) fn command_line(&self) -> Vec<String> {
        [self.file.display().to_string()].into_iter().chain(self.arguments.clone()).collect()
    }
}

pub(super) fn run(session: &mut Session, running: &Running) -> Result<(), Failure> {
    if super::ssm::is_assembly(&running.file) {
        if session.splc.target == Some(Target::Native) {
            return Err(Failure::usage("a .ssm file runs only with `--target ssm`"));
        }
        return super::ssm::run_file(session, running);
    }
    let (language, program) = session.read(&running.file)?;
    let compiler = session.compiler(language, Options::PLENTY_OF_MEMORY)?;
    let program = session.bench.compile(&compiler, program, Goal::Run)?;
    // Scripts read the statistics off the first lines, so there the warnings come last.
    if !running.stats {
        let warnings = session.warnings.take();
        warnings.iter().take(MOST_MESSAGES).for_each(|warning| session.bench.report(warning));
    }
    let result = if program.downcast_ref::<MachineCode>().is_some() {
        if running.sanitize || running.trace || running.profile {
            return Err(Failure::usage(
                "`--sanitize`, `--trace` and `--profile` need `--target ssm`",
            ));
        }
        super::native::run(session, running, language, program.downcast()?)
    } else {
        super::ssm::run_assembly(session, running, &program.downcast()?)
    };
    let is_for_people = session.arguments.flags.is_for_people();
    match result {
        Err(Failure { status: Status::Faulted, diagnostics })
            if language == Language::Spiral && is_for_people =>
        {
            let report = |fault| brief_report(fault, language, &session.bench.sources);
            to_stderr(&diagnostics.0.iter().map(report).collect::<String>());
            Err(Failure::silent(Status::Faulted))
        }
        result => result,
    }
}
