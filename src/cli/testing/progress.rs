//! Says on standard error how far a test has come.

use super::report::printable;
use crate::harness::Verdict;
use nanopass_workbench::cli::to_stderr;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// A log gets a line for each of so many parts of the programs.
const LOGGED_PARTS: usize = 4;

/// On a terminal it is one line, which is rewritten, and cleared when this is dropped.
pub(super) struct Progress {
    total: usize,
    is_terminal: bool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    done: usize,
    failed: usize,
    /// That of the line on the terminal.
    width: usize,
}

impl Progress {
    pub(super) fn new(total: usize) -> Progress {
        Progress { total, is_terminal: io::stderr().is_terminal(), state: Mutex::default() }
    }

    pub(super) fn count(&self, verdict: &Verdict) {
        self.show(|State { done, failed, .. }| {
            *done += 1;
            *failed += usize::from(verdict.defect().is_some());
            let is_due =
                done.is_multiple_of(self.total.div_ceil(LOGGED_PARTS)) || *done == self.total;
            (self.is_terminal || is_due)
                .then(|| format!("tested {done} of {}, {failed} failed", self.total))
        });
    }

    pub(super) fn shrinking(&self, path: &Path) {
        self.show(|_| Some(format!("shrinking {}", printable(&path.to_string_lossy()))));
    }

    fn show(&self, update: impl FnOnce(&mut State) -> Option<String>) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(line) = update(&mut state) else { return };
        let old_width = std::mem::replace(&mut state.width, line.chars().count());
        to_stderr(&if self.is_terminal { format!("{line:old_width$}\r") } else { line + "\n" });
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.show(|_| self.is_terminal.then(String::new));
    }
}
