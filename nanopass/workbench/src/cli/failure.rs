//! How a command ends.

use nanopass::{Diagnostic, Diagnostics, PassFailure, PipelineError, Severity, Span};
use std::io;
use std::path::Path;
use std::process::ExitCode;

/// Beyond this many, more errors or warnings only bury the first ones.
pub const MOST_MESSAGES: usize = 100;

/// Why a command did not succeed.
pub struct Failure {
    /// The exit status.
    pub status: Status,
    /// What is still to be said.
    pub diagnostics: Diagnostics,
}

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// All went well.
    Success = 0,
    /// The source has errors.
    Rejected = 1,
    /// The flags are wrong, or a file cannot be read or written.
    Usage = 2,
    /// The program faulted as it ran.
    Faulted = 3,
    /// A pass or a plug-in is wrong.
    Bug = 4,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

impl Failure {
    /// A failure with one thing to say.
    pub fn new(status: Status, diagnostic: Diagnostic) -> Failure {
        Failure { status, diagnostics: diagnostic.into() }
    }

    /// The command cannot be done as it was asked for.
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::new(Status::Usage, Diagnostic::error(Span::NONE, message))
    }

    /// A fault in the flags or a plug-in, as against the user's program.
    pub fn of_setup(diagnostic: Diagnostic) -> Failure {
        let status = if diagnostic.severity == Severity::Bug { Status::Bug } else { Status::Usage };
        Failure::new(status, diagnostic)
    }

    /// Everything has been said already.
    pub fn silent(status: Status) -> Failure {
        Failure { status, diagnostics: Diagnostics::default() }
    }

    /// `action` is a verb, such as "read".
    pub fn io(action: &str, path: &Path, error: &io::Error) -> Failure {
        Failure::usage(format!("cannot {action} {}: {error}", path.display()))
    }

    /// The output was to go where a source is.
    pub fn overwriting(source: &Path) -> Failure {
        let name = source.display();
        Failure::usage(format!("writing {name} would overwrite the source; name another with -o"))
    }

    /// A reader that has seen enough, such as `head`, is no error.
    pub fn output(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::silent(Status::Success),
            _ => Failure::usage(format!("cannot write the output: {error}")),
        }
    }
}

impl From<Diagnostics> for Failure {
    fn from(mut diagnostics: Diagnostics) -> Failure {
        let status = if diagnostics.has_bug() { Status::Bug } else { Status::Rejected };
        if diagnostics.0.len() > MOST_MESSAGES {
            diagnostics.0.truncate(MOST_MESSAGES);
            let note = format!("only the first {MOST_MESSAGES} errors are shown");
            diagnostics.0[MOST_MESSAGES - 1].notes.push(note);
        }
        Failure { status, diagnostics }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Diagnostics::from(diagnostic).into()
    }
}

impl From<PassFailure> for Failure {
    fn from(PassFailure { pass, mut diagnostics }: PassFailure) -> Failure {
        for bug in diagnostics.0.iter_mut().filter(|each| each.severity == Severity::Bug) {
            bug.message = format!("the pass `{pass}` {}", bug.message);
        }
        diagnostics.into()
    }
}

impl From<PipelineError> for Failure {
    fn from(error: PipelineError) -> Failure {
        Failure::usage(error.to_string())
    }
}
