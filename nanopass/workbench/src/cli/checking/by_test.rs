//! `reduce --test`.

use crate::check::reduce;
use crate::cli::{Failure, Session, to_stderr};
use crate::process::{self, CommandLine, Mishap};
use nanopass::{Diagnostic, Span};
use std::path::{Path, PathBuf};
use std::process::Output;
use std::time::Duration;
use std::{fs, io};

/// What stands for the file in the command. If the command lacks it, the file is its last argument.
const INPUT: &str = "{input}";

/// How many of its last lines are shown if the test does not pass at the start.
const SHOWN_LINES: usize = 5;

/// The smallest version of the file at `path` for which `command` exits with 0. The file may be in any
/// language, and need not be valid in it.
pub(super) fn reduce_by_test(
    session: &mut Session,
    path: &Path,
    command: &CommandLine,
    limit: Duration,
) -> Result<String, Failure> {
    let file = session.load(path)?;
    let source = session.sources[file].text();
    let folder =
        tempfile::tempdir().map_err(|why| Failure::io("write in", &std::env::temp_dir(), &why))?;
    // The test may go by the name, or at least by its extension.
    let name = path.file_name().filter(|_| path != "-").unwrap_or("input".as_ref());
    let test = Test { command, limit, copy: folder.path().join(name) };

    match test.run(source) {
        Ok(output) if output.status.success() => {}
        Ok(output) => return Err(nothing_to_reduce(path, &output)),
        Err(hang @ Mishap::Hang(_)) => {
            return Err(Failure::usage(format!("the test {hang}; `--test-timeout` allows more")));
        }
        Err(other) => return Err(Failure::usage(format!("the test `{command}` {other}"))),
    }
    if test.passes("") {
        return Err(Failure::usage(format!(
            "the test passes on an empty file too; it must look at the copy that `{INPUT}` names"
        )));
    }
    if session.flags.is_for_people() {
        to_stderr(&format!("reducing {} for as long as the test passes\n", path.display()));
    }
    Ok(reduce(source, |text| test.passes(text)))
}

struct Test<'a> {
    command: &'a CommandLine,
    limit: Duration,
    /// Where each candidate is written.
    copy: PathBuf,
}

impl Test<'_> {
    fn run(&self, text: &str) -> Result<Output, Mishap> {
        fs::write(&self.copy, text).map_err(|why| Mishap::Start(io::Error::other(why)))?;
        let mut command = self.command.command(&[(INPUT, self.copy.as_ref())]);
        if !self.command.mentions(INPUT) {
            command.arg(&self.copy);
        }
        process::run(command, self.limit)
    }

    fn passes(&self, text: &str) -> bool {
        self.run(text).is_ok_and(|output| output.status.success())
    }
}

fn nothing_to_reduce(path: &Path, output: &Output) -> Failure {
    let (name, status) = (path.display(), output.status);
    let message =
        format!("there is nothing to reduce: the test fails on {name} as it is ({status})");
    let error = Diagnostic::error(Span::NONE, message)
        .with_note("the test must exit with 0 for as long as the file shows what you are after");
    let said = String::from_utf8_lossy(&output.stderr);
    let lines = said.lines().skip(said.lines().count().saturating_sub(SHOWN_LINES));
    Failure::of_setup(lines.fold(error, |error, line| error.with_note(format!("it says: {line}"))))
}
