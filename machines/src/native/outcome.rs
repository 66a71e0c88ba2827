//! What running and linking take and give. None of it needs Cranelift, so every build has it.

use nanopass::{Span, Symbol};
use std::error::Error;
use std::ffi::OsString;
use std::{env, fmt, io};

/// Where a program reads and writes.
#[non_exhaustive]
pub enum Streams<'a> {
    /// This process's standard input and output.
    Standard,
    /// Memory. What the program writes to files is dropped when it ends.
    Captured {
        /// All of the input.
        input: &'a [u8],
        /// Gets what the program prints.
        output: &'a mut Vec<u8>,
    },
}

/// Why a run stopped.
#[derive(Debug)]
#[non_exhaustive]
pub enum Ending {
    /// The program came to its end.
    Finished,
    /// It failed in a way that every target defines.
    Fault(Fault),
    /// It used up its steps.
    StepLimit,
    /// It reached code that a correct compiler proves unreachable.
    Stuck,
    /// Its output could not be written.
    OutputFailed(io::Error),
    /// The system refused it memory or a thread.
    CannotStart(io::Error),
    /// The system refused it more memory as it ran.
    Refused,
}

/// Where a program stopped and then the calls that were running, the innermost first, each with how
/// many there were from that place. A span may be [inlined](Span::with_inlined_calls).
pub type Calls = Vec<(Span, u64)>;

/// Why a report names a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The fault happened there.
    Fault,
    /// A call from there was running.
    Caller,
}

/// A failure of the program that every target defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    /// What went wrong.
    pub message: Symbol,
    /// Where in the user's source, if that is known.
    pub span: Span,
}

/// Why there is no executable.
#[derive(Debug)]
#[non_exhaustive]
pub enum LinkError {
    /// The C compiler could not be started.
    NoLinker(io::Error),
    /// Linking failed, for this reason.
    Failed(String),
}

/// The command that links an executable.
pub(super) fn c_compiler() -> OsString {
    env::var_os("CC").filter(|command| !command.is_empty()).unwrap_or_else(|| "cc".into())
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LinkError::NoLinker(error) => {
                write!(f, "cannot run the linker `{}`: {error}", c_compiler().display())
            }
            LinkError::Failed(reason) => write!(f, "cannot link: {}", reason.trim_end()),
        }
    }
}

impl Error for LinkError {}

impl From<io::Error> for LinkError {
    fn from(error: io::Error) -> LinkError {
        LinkError::Failed(format!("a temporary file failed: {error}"))
    }
}
