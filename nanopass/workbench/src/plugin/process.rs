//! One exchange with a child process, bounded in time and size.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fmt, thread};

/// An answer may be this much larger than its request, beyond [`SPARE_BYTES`].
const MAX_GROWTH: usize = 16;
const SPARE_BYTES: usize = 16 << 20;
const POLLING_INTERVAL: Duration = Duration::from_millis(1);

/// Why there is no answer. It prints as what the process did, as in "crashed".
pub(super) enum Mishap {
    Start(io::Error),
    Io(io::Error),
    Crash(ExitStatus),
    Hang(Duration),
    Flood(usize),
    NotText,
}

/// Starts `command` with `request` as its standard input, and gives its standard output.
/// Its standard error is ours. When this returns, it and all that it started have been ended.
pub(super) fn exchange(
    mut command: Command,
    request: String,
    limit: Duration,
) -> Result<String, Mishap> {
    let started = Instant::now();
    let max_bytes = SPARE_BYTES + MAX_GROWTH * request.len();
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut family = Family(group::spawn(&mut command).map_err(Mishap::Start)?);
    let mut stdin = family.0.stdin.take().expect("it is piped");
    let stdout = family.0.stdout.take().expect("it is piped");

    // Either pipe can block for ever, so each has a thread that is never waited for.
    // A failure to write only means that the process did not read everything.
    thread::spawn(move || stdin.write_all(request.as_bytes()));
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(read_up_to(stdout, max_bytes)));

    let mut answer = None;
    let status = loop {
        if let Ok(result) = receiver.try_recv() {
            answer = Some(result?);
        }
        match family.0.try_wait().map_err(Mishap::Io)? {
            Some(status) => break status,
            None if started.elapsed() > limit => return Err(Mishap::Hang(limit)),
            None => thread::sleep(POLLING_INTERVAL),
        }
    };
    // A process that it started may be holding the pipe open.
    drop(family);
    let answer = match answer {
        Some(answer) => answer,
        None => receiver.recv_timeout(limit).map_err(|_| Mishap::Hang(limit))??,
    };
    if !status.success() {
        return Err(Mishap::Crash(status));
    }
    String::from_utf8(answer).map_err(|_| Mishap::NotText)
}

fn read_up_to(stream: impl Read, max_bytes: usize) -> Result<Vec<u8>, Mishap> {
    let mut bytes = Vec::new();
    stream.take(max_bytes as u64 + 1).read_to_end(&mut bytes).map_err(Mishap::Io)?;
    if bytes.len() > max_bytes { Err(Mishap::Flood(max_bytes)) } else { Ok(bytes) }
}

/// A child and its descendants, which end when this is dropped.
struct Family(Child);

impl Drop for Family {
    fn drop(&mut self) {
        group::end(&self.0);
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

mod group {
    use rustix::process::{Pid, Signal, kill_process_group};
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::{iterator::Signals, low_level::emulate_default_handler};
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};
    use std::sync::{Mutex, MutexGuard, Once, PoisonError};

    /// Starts `command` in a process group of its own.
    pub(super) fn spawn(command: &mut Command) -> std::io::Result<Child> {
        static WATCHING: Once = Once::new();
        WATCHING.call_once(end_all_when_interrupted);
        let mut running = running();
        command.process_group(0).spawn().inspect(|child| running.push(Pid::from_child(child)))
    }

    pub(super) fn end(leader: &Child) {
        let group = Pid::from_child(leader);
        _ = kill_process_group(group, Signal::KILL);
        running().retain(|&other| other != group);
    }

    /// Control-C reaches only our own group.
    fn end_all_when_interrupted() {
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
        std::thread::spawn(move || {
            for signal in &mut signals {
                let running = running();
                running.iter().for_each(|&group| _ = kill_process_group(group, Signal::KILL));
                _ = emulate_default_handler(signal);
            }
        });
    }

    fn running() -> MutexGuard<'static, Vec<Pid>> {
        static RUNNING: Mutex<Vec<Pid>> = Mutex::new(Vec::new());
        RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Display for Mishap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Mishap::Start(error) => write!(f, "cannot be started: {error}"),
            Mishap::Io(error) => write!(f, "cannot be reached: {error}"),
            Mishap::Crash(status) => write!(f, "crashed ({status})"),
            Mishap::Hang(limit) => {
                write!(f, "did not finish within {limit:?}; `--plugin-timeout` allows more")
            }
            Mishap::Flood(bytes) => write!(f, "wrote more than {} MiB", bytes >> 20),
            Mishap::NotText => write!(f, "wrote something that is not UTF-8 text"),
        }
    }
}
