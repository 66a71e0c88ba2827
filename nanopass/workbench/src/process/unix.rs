//! A child and its descendants, as a process group.

use rustix::process::{Pid, Signal, kill_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::{iterator::Signals, low_level::emulate_default_handler};
use std::ffi::c_int;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{io, mem, ptr, thread};

/// A child and its descendants, which end when this is dropped, or when a signal ends us.
pub(super) struct Family {
    pub child: Child,
}

/// What the thread that waits for signals has to know.
struct Groups {
    running: Vec<Pid>,
    are_watched: bool,
}

impl Family {
    pub(super) fn start(command: &mut Command) -> io::Result<Family> {
        let mut groups = groups();
        if !groups.are_watched {
            end_all_when_signalled()?;
            groups.are_watched = true;
        }
        let child = command.process_group(0).spawn()?;
        groups.running.push(Pid::from_child(&child));
        Ok(Family { child })
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        let group = Pid::from_child(&self.child);
        _ = kill_process_group(group, Signal::KILL);
        groups().running.retain(|&other| other != group);
        // It may have left its group.
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// A terminal sends its signals only to our own group. One that we were started to ignore, as `nohup`
/// and `&` in a script arrange, must stay ignored.
fn end_all_when_signalled() -> io::Result<()> {
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|&it| !is_ignored(it));
    let mut signals = Signals::new(fatal)?;
    let watch = move || {
        for signal in &mut signals {
            // The lock is kept, so that no other thread starts a child in our last moments.
            let groups = groups();
            groups.running.iter().for_each(|&group| _ = kill_process_group(group, Signal::KILL));
            _ = emulate_default_handler(signal);
        }
    };
    thread::Builder::new().spawn(watch).map(drop)
}

#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only reads the old.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

fn groups() -> MutexGuard<'static, Groups> {
    static GROUPS: Mutex<Groups> = Mutex::new(Groups { running: Vec::new(), are_watched: false });
    GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}
