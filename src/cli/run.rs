//! `splc run`.

use super::Session;
use super::failure::Failure;
use super::watch::compile_watching;
use splc_passes::Options;
use std::io;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Running {
    /// The program
    pub file: PathBuf,

    /// Print the number of instructions executed, and more, to standard error
    #[arg(long)]
    pub stats: bool,

    /// Stop with a fault after this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,

    /// Print each instruction as it is executed, to standard error
    #[arg(long)]
    pub trace: bool,

    /// Print the steps taken under each label, to standard error
    #[arg(long)]
    pub profile: bool,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<String>,
}

pub fn run(session: &mut Session, running: &Running) -> Result<(), Failure> {
    if running.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ssm")) {
        return super::ssm::run_file(session, running);
    }
    let (language, program) = session.read(&running.file)?;
    let compiler = session.compiler(language, Options::PLENTY_OF_MEMORY)?;
    let program =
        compile_watching(&compiler, program, &session.arguments.watching, &mut io::stderr())?;
    super::ssm::run_assembly(session, running, &program.downcast()?)
}
