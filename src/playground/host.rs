//! What the playground needs of the browser, and adapters for those who expect an operating system.

use nanopass::{AnyIr, Diagnostics, Observer, Pass};
use nanopass_workbench::cli::Failure;
use std::cell::Cell;
use std::io::{self, Write};
use std::time::Duration;

/// More output than this would make the page crawl.
const MOST_OUTPUT_BYTES: usize = 1 << 20;

/// The browser.
pub trait Host {
    /// Shows what a program has printed. It may be far from its end.
    fn print(&self, bytes: &[u8]);

    /// The time since any fixed moment.
    fn now(&self) -> Duration;
}

/// Both output streams of a run. It closes when it is full.
pub(super) struct Printer<'a> {
    host: &'a dyn Host,
    room: Cell<usize>,
}

impl Printer<'_> {
    pub(super) fn to(host: &dyn Host) -> Printer<'_> {
        Printer { host, room: Cell::new(MOST_OUTPUT_BYTES) }
    }

    /// Why it has closed.
    pub(super) fn complaint() -> Failure {
        let most = MOST_OUTPUT_BYTES >> 20;
        Failure::usage(format!(
            "the program was stopped, since it has printed more than {most} MiB"
        ))
    }
}

impl Write for &Printer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = bytes.len().min(self.room.get());
        self.room.update(|room| room - count);
        if count > 0 {
            self.host.print(&bytes[..count]);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Times the passes for another observer, since the pipeline has no clock here.
pub(super) struct Stopwatch<'a> {
    host: &'a dyn Host,
    observer: &'a mut dyn Observer,
    start: Duration,
}

impl<'a> Stopwatch<'a> {
    pub(super) fn new(host: &'a dyn Host, observer: &'a mut dyn Observer) -> Stopwatch<'a> {
        Stopwatch { host, observer, start: Duration::ZERO }
    }
}

impl Observer for Stopwatch<'_> {
    fn before(&mut self, pass: &Pass, program: &AnyIr) -> Result<(), Diagnostics> {
        self.observer.before(pass, program)?;
        self.start = self.host.now();
        Ok(())
    }

    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        self.observer.after(pass, program, self.host.now().saturating_sub(self.start))
    }
}
