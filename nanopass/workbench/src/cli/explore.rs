//! `explore`.

use super::{Failure, Session};
use crate::explore::Recorder;
use std::path::PathBuf;

/// The arguments of `explore`.
#[derive(clap::Args)]
pub struct Exploring {
    /// The program, or a dump of it
    pub(super) file: PathBuf,

    /// Where to write the page; `-` is standard output [default: FILE with .html]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

/// If a pass fails, this writes the page up to that pass, and then fails.
pub(super) fn explore(
    session: &mut Session,
    Exploring { file, output }: &Exploring,
) -> Result<(), Failure> {
    let subject = session.open(file)?;
    let compiler = session.compiler(subject.file, subject.header.as_ref())?;
    let mut recorder = Recorder::start(&compiler.pipeline, &session.sources, &subject.program);
    let result = compiler.pipeline.run(subject.program, &compiler.context, &mut recorder);
    let result = result.map(drop).map_err(Failure::from);
    let errors = result.as_ref().err().map(|failure| &failure.diagnostics);
    let default = if file == "-" { file.clone() } else { file.with_extension("html") };
    let page = recorder.into_page(session.driver.name(), &file.to_string_lossy(), errors);
    session.write(output.as_ref().unwrap_or(&default), page.as_bytes())?;
    result
}
