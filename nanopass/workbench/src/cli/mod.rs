//! The parts of a command line: the flags and commands that every compiler shares, and a [`Session`]
//! that carries them out.
//!
//! Flatten [`Flags`] and [`Command`] into your own `clap` types, as [`Workbench`](crate::Workbench) does.

mod arguments;
mod checking;
mod explore;
mod failure;
mod files;
mod fuzz;
mod host;
mod input;
mod list;
mod messages;
mod narrow;
mod open;
mod opt;
mod output;
mod plugins;
mod run;
mod watch;

pub use arguments::{Command, Flags, refuse_before_command};
pub use failure::{Failure, MOST_MESSAGES, Status};
pub use host::{memory_cap, run_command};
pub use output::{rewrite, to_stderr, to_stdout};
pub(crate) use run::{Running, compile, run};
pub use watch::Goal;

use crate::dump::Header;
use crate::plugin::Plugin;
use crate::{Compiler, Driver, Sources};
use nanopass::{AnyIr, FileId, Pass};
use std::path::Path;
use std::sync::Arc;

/// One invocation: what was asked for, and the files read so far.
pub struct Session<'a> {
    /// The files that spans point into.
    pub sources: Sources,
    driver: Arc<dyn Driver>,
    flags: &'a Flags,
    /// The passes that are not the compiler's own, whether built in or loaded by `--plugin`.
    plugin: Plugin,
}

impl<'a> Session<'a> {
    /// Call [`Session::load_plugins`] next, and [`Session::conclude`] last.
    pub fn new(driver: Arc<dyn Driver>, flags: &'a Flags, plugin: Plugin) -> Session<'a> {
        Session { sources: Sources::default(), driver, flags, plugin }
    }

    /// Carries out `command`.
    pub fn dispatch(&mut self, command: &Command) -> Result<(), Failure> {
        match command {
            Command::Verify(_) | Command::Reduce(_) | Command::Fuzz(_) | Command::Explore(_)
                if self.flags.watching.is_asked_for() =>
            {
                Err(Failure::usage("this command does not take the flags that look at passes"))
            }
            Command::Verify(verifying) => checking::verify(self, verifying),
            Command::Reduce(reducing) => checking::reduce(self, reducing),
            Command::Fuzz(fuzzing) => fuzz::fuzz(self, fuzzing),
            Command::Passes => list::passes(self),
            Command::Irs { name: None } => list::irs(self),
            Command::Irs { name: Some(name) } => list::grammar(self, name),
            Command::Opt(replaying) => opt::replay(self, replaying),
            Command::Explore(exploring) => explore::explore(self, exploring),
        }
    }

    /// The file that is named when there is no command.
    pub fn file_to_compile<'p>(&self, file: Option<&'p Path>) -> Result<&'p Path, Failure> {
        let name = self.driver.name();
        file.ok_or_else(|| Failure::usage(format!("no file to compile; try `{name} --help`")))
    }

    /// Adds a file to the sources.
    pub fn load(&mut self, path: &Path) -> Result<FileId, Failure> {
        self.sources.load(path).map_err(|error| Failure::io("read", path, &error))
    }

    /// The text that `--dump-after` would give for `program`, which `opt` can read.
    pub fn dump(&self, compiler: &Compiler, program: &AnyIr) -> String {
        let settings = self.driver.settings(&compiler.context);
        Header::of(program, None, settings).above(self.driver.name(), program)
    }

    fn known_passes(&self) -> Vec<Pass> {
        self.plugin.known_passes(&*self.driver)
    }
}
