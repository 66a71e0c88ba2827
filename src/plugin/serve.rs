use super::protocol::{DESCRIBE, MARK, Offer, REJECT, RUN, VERSION};
use super::{Place, dump};
use crate::Compiler;
use nanopass::{Diagnostic, Diagnostics, FileId, Pass, Pipeline};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

const USAGE: &str = "this is a plug-in for splc; start it with `splc --plugin PATH`";

/// The `main` of an executable that offers `pass` to `splc --plugin`, to stand at `place`.
///
/// Standard output carries the answer, so the pass must print only to standard error.
pub fn serve(place: Place, pass: Pass) -> ExitCode {
    match nanopass::with_deep_stack(|| answer_request(place, &pass)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", pass.name());
            ExitCode::FAILURE
        }
    }
}

fn answer_request(place: Place, pass: &Pass) -> Result<(), Box<dyn std::error::Error>> {
    if io::stdin().is_terminal() {
        return Err(USAGE.into());
    }
    let request = io::read_to_string(io::stdin())?;
    let (first_line, dump) = request.split_once('\n').ok_or(USAGE)?;
    let answer = match first_line.split(' ').collect::<Vec<_>>()[..] {
        // Any version gets an answer, so that splc can say which two do not match.
        [MARK, _, DESCRIBE] => Offer::of(pass, place).to_string(),
        [MARK, VERSION, RUN] => run(pass, dump)?,
        _ => return Err(USAGE.into()),
    };
    let mut stdout = io::stdout().lock();
    stdout.write_all(answer.as_bytes())?;
    Ok(stdout.flush()?)
}

fn run(pass: &Pass, dump: &str) -> Result<String, Diagnostics> {
    let options = dump::split(dump, FileId(0))?[0].header.options();
    let program = pass.input().parse(dump::without_header(dump), FileId(0)).map_err(|error| {
        Diagnostic::bug(format!("cannot read the program, and may need rebuilding: {error}"))
    })?;
    match pass.run(program, &Compiler::of(Pipeline::default(), options).context) {
        Ok(result) => Ok(format!("{result}\n")),
        Err(diagnostics) if diagnostics.has_bug() => Err(diagnostics),
        Err(diagnostics) => Ok(format!("{REJECT}{diagnostics}\n")),
    }
}
