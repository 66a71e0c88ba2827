//! `splc FILE` and `splc check`.

use super::Session;
use super::failure::{Failure, Status};
use super::watch::compile_watching;
use crate::Compiler;
use splc_passes::Options;
use std::io;
use std::path::{Path, PathBuf};

pub fn compile(session: &mut Session, path: &Path, output: Option<&Path>) -> Result<(), Failure> {
    let flags = session.arguments;
    let (language, program) = session.read(path)?;
    let only_dumps = flags.watching.dumps_anything() && output.is_none();
    let compiler = session.compiler(language, Options::JAVA_MEMORY)?;
    let assembly = compile_watching(&compiler, program, &flags.watching, &mut io::stdout())?;
    if only_dumps {
        return Ok(());
    }
    let default = if path == "-" { path.to_owned() } else { path.with_extension("ssm") };
    let text = super::ssm::annotated(&assembly.downcast()?, &session.sources);
    session.write(output.unwrap_or(&default), text.as_bytes())
}

/// Carries on after a file with errors, and ends with the worst status.
pub fn check(session: &mut Session, paths: &[PathBuf]) -> Result<(), Failure> {
    let statuses = paths.iter().map(|path| {
        let result = check_one(session, path);
        session.conclude(result)
    });
    match statuses.max().unwrap_or(Status::Success) {
        Status::Success => Ok(()),
        status => Err(Failure::silent(status)),
    }
}

fn check_one(session: &mut Session, path: &Path) -> Result<(), Failure> {
    let flags = session.arguments;
    let (language, program) = session.read(path)?;
    let checker = Compiler::checker(language, flags.compiling.options(Options::PLENTY_OF_MEMORY));
    compile_watching(&checker, program, &flags.watching, &mut io::stdout()).map(drop)
}
