//! Runs other people's programs: plug-ins, tests for `reduce`, and compilers under test.
//!
//! A run is bounded in time and in what it writes, no shell is involved, and nothing that the program
//! starts outlives the run.
//!
//! ```no_run
//! use nanopass_workbench::process::{self, CommandLine};
//! use std::time::Duration;
//!
//! let line: CommandLine = "python3 compile.py {input}".parse().unwrap();
//! let command = line.command(&[("{input}", "my program.spl".as_ref())]);
//! let succeeds = process::run(command, Duration::from_secs(10)).is_ok_and(|it| it.status.success());
//! ```

mod command_line;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(unix, windows)), path = "absent.rs")]
mod family;

pub use command_line::{CommandLine, parse_seconds};

use family::Family;
use std::io::{self, Read, Write};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{fmt, thread};

/// An answer may be this much larger than its request, beyond [`SPARE_BYTES`].
const MAX_GROWTH: usize = 16;
const SPARE_BYTES: usize = 16 << 20;
const POLLING_INTERVAL: Duration = Duration::from_millis(1);

/// Why a process did not come to its end. It prints as what the process did, as in "wrote too much".
#[derive(Debug)]
#[non_exhaustive]
pub enum Mishap {
    /// It could not be started.
    Start(io::Error),
    /// The host failed while it ran.
    Io(io::Error),
    /// It took longer than this.
    Hang(Duration),
    /// It wrote more than so many bytes.
    Flood(usize),
}

/// Runs `command` with no input, and gathers what it writes to both streams.
pub fn run(mut command: Command, limit: Duration) -> Result<Output, Mishap> {
    command.stderr(Stdio::piped());
    exchange(command, Vec::new(), limit)
}

/// Starts `command` with `request` as its standard input. Its standard error is ours, unless it has
/// been piped. When this returns, it and all that it started have been ended.
pub(crate) fn exchange(
    mut command: Command,
    request: Vec<u8>,
    limit: Duration,
) -> Result<Output, Mishap> {
    let started = Instant::now();
    let max_bytes = SPARE_BYTES + MAX_GROWTH * request.len();
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut family = Family::start(&mut command).map_err(Mishap::Start)?;
    let child = &mut family.child;

    // Any pipe can block for ever, so each has a thread that is never waited for.
    if let Some(mut stdin) = child.stdin.take().filter(|_| !request.is_empty()) {
        // A failure to write only means that the process did not read everything.
        thread::Builder::new().spawn(move || stdin.write_all(&request)).map_err(Mishap::Io)?;
    }
    let mut stdout = Reader::of(child.stdout.take(), max_bytes)?;
    let mut stderr = Reader::of(child.stderr.take(), max_bytes)?;

    let status = loop {
        stdout.poll()?;
        stderr.poll()?;
        match child.try_wait().map_err(Mishap::Io)? {
            Some(status) => break status,
            None if started.elapsed() > limit => return Err(Mishap::Hang(limit)),
            None => thread::sleep(POLLING_INTERVAL),
        }
    };
    // A process that it started may be holding the pipes open.
    drop(family);
    Ok(Output { status, stdout: stdout.finish(limit)?, stderr: stderr.finish(limit)? })
}

/// What comes out of a pipe.
enum Reader {
    Reading(Receiver<Result<Vec<u8>, Mishap>>),
    Done(Vec<u8>),
}

impl Reader {
    fn of(pipe: Option<impl Read + Send + 'static>, max_bytes: usize) -> Result<Reader, Mishap> {
        let Some(pipe) = pipe else { return Ok(Reader::Done(Vec::new())) };
        let (sender, receiver) = mpsc::channel();
        let read = move || sender.send(read_up_to(pipe, max_bytes));
        thread::Builder::new().spawn(read).map_err(Mishap::Io)?;
        Ok(Reader::Reading(receiver))
    }

    fn poll(&mut self) -> Result<(), Mishap> {
        if let Reader::Reading(receiver) = self
            && let Ok(bytes) = receiver.try_recv()
        {
            *self = Reader::Done(bytes?);
        }
        Ok(())
    }

    fn finish(self, limit: Duration) -> Result<Vec<u8>, Mishap> {
        match self {
            Reader::Reading(receiver) => {
                receiver.recv_timeout(limit).map_err(|_| Mishap::Hang(limit))?
            }
            Reader::Done(bytes) => Ok(bytes),
        }
    }
}

fn read_up_to(stream: impl Read, max_bytes: usize) -> Result<Vec<u8>, Mishap> {
    let mut bytes = Vec::new();
    stream.take(max_bytes as u64 + 1).read_to_end(&mut bytes).map_err(Mishap::Io)?;
    if bytes.len() > max_bytes { Err(Mishap::Flood(max_bytes)) } else { Ok(bytes) }
}

impl fmt::Display for Mishap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Mishap::Start(error) => write!(f, "cannot be started: {error}"),
            Mishap::Io(error) => write!(f, "cannot be reached: {error}"),
            Mishap::Hang(limit) => write!(f, "did not finish within {limit:?}"),
            Mishap::Flood(bytes) => write!(f, "wrote more than {} MiB", bytes >> 20),
        }
    }
}

impl std::error::Error for Mishap {}
