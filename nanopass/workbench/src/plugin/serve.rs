//! The plug-in's side of the protocol.

use super::Place;
use super::protocol::{self, DESCRIBE, Offer, REJECT, RUN, VERSION};
use crate::{Driver, dump};
use nanopass::{Diagnostic, Diagnostics, FileId, Pass};
use std::error::Error;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

/// The `main` of an executable that offers `pass` to the `--plugin` of `driver`, to stand at `place`.
///
/// Standard output carries the answer, so the pass must print only to standard error.
pub fn serve(driver: &dyn Driver, place: Place, pass: Pass) -> ExitCode {
    match nanopass::with_deep_stack(|| answer_request(driver, place, &pass)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", pass.name());
            ExitCode::FAILURE
        }
    }
}

fn answer_request(driver: &dyn Driver, place: Place, pass: &Pass) -> Result<(), Box<dyn Error>> {
    let tool = driver.name();
    let usage = || format!("this is a plug-in for {tool}; start it with `{tool} --plugin PATH`");
    if io::stdin().is_terminal() {
        return Err(usage().into());
    }
    let request = io::read_to_string(io::stdin())?;
    let (first_line, dump) = request.split_once('\n').ok_or_else(usage)?;
    let words = first_line.strip_prefix(&protocol::mark(tool)).ok_or_else(usage)?;
    let answer = match words.split_whitespace().collect::<Vec<_>>()[..] {
        // Any version gets an answer, so that the compiler can say which two do not match.
        [_, DESCRIBE] => Offer::of(pass, place).text(tool),
        [VERSION, RUN] => run(driver, pass, dump)?,
        _ => return Err(usage().into()),
    };
    let mut stdout = io::stdout().lock();
    stdout.write_all(answer.as_bytes())?;
    Ok(stdout.flush()?)
}

fn run(driver: &dyn Driver, pass: &Pass, dump: &str) -> Result<String, Diagnostics> {
    let tool = driver.name();
    let context = driver.resume(&mut dump::split(tool, dump, FileId(0))?[0].header.settings)?;
    let text = dump::without_header(tool, dump);
    let program = pass.input().parse(text, FileId(0)).map_err(|error| {
        Diagnostic::bug(format!("cannot read the program, and may need rebuilding: {error}"))
    })?;
    match pass.run(program, &context) {
        Ok(result) => Ok(format!("{result:#}\n")),
        Err(diagnostics) if diagnostics.has_bug() => Err(diagnostics),
        Err(diagnostics) => Ok(format!("{REJECT}{diagnostics}\n")),
    }
}
