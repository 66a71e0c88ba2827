//! The grammar of the command line.

use super::Failure;
use super::messages::MessageFormat;
use crate::process::parse_seconds;
use crate::selector::Selector;
use clap::{Args, Subcommand};
use std::path::Path;
use std::time::Duration;

/// The commands that are about passes.
#[derive(Subcommand)]
#[non_exhaustive]
pub enum Command {
    /// Run a program after every pass, and name the first pass that changes its result
    Verify(super::checking::Verifying),
    /// Shrink a program on which `verify` fails, or for which a command succeeds
    Reduce(super::checking::Reducing),
    /// Check every pass on generated programs, and count what each changes
    Fuzz(super::fuzz::Fuzzing),
    /// List the passes, in order
    Passes,
    /// List the intermediate representations, in order
    Irs {
        /// Show this IR's grammar, and how it differs from its parent's
        name: Option<String>,
    },
    /// Replay passes on a dump
    Opt(super::opt::Replaying),
    /// Write a page that shows what every pass does to a program
    Explore(super::explore::Exploring),
}

/// The flags that every command takes.
#[derive(Args)]
#[command(next_help_heading = "Compiling")]
pub struct Flags {
    /// How to write errors and warnings
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    #[arg(help_heading = None::<&str>)]
    pub(super) message_format: MessageFormat,

    /// Switch these passes off
    #[arg(long, global = true, value_name = "PASS", value_delimiter = ',')]
    pub(super) skip_pass: Vec<Selector>,

    /// Add the pass of an executable: [before:PASS=|after:PASS=|instead-of:PASS=]COMMAND
    #[arg(long, global = true, value_name = "SPEC")]
    pub(super) plugin: Vec<String>,

    /// How long one run of a plug-in's pass may take
    #[arg(long, global = true, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    pub(super) plugin_timeout: Duration,

    #[command(flatten)]
    pub(super) watching: Watching,
}

#[derive(Args)]
#[command(next_help_heading = "Looking at passes")]
pub(super) struct Watching {
    /// Print the program after these passes, or after `all`
    #[arg(long, global = true, value_name = "PASS", value_delimiter = ',')]
    pub dump_after: Vec<Selector>,

    /// Print the program before these passes, or before `all`
    #[arg(long, global = true, value_name = "PASS", value_delimiter = ',')]
    pub dump_before: Vec<Selector>,

    /// Print each step of the pipelines that these passes run for themselves
    #[arg(long, global = true, value_name = "PASS", value_delimiter = ',')]
    pub dump_inside: Vec<Selector>,

    /// Print what each pass changed, as a diff
    #[arg(long, global = true)]
    pub dump_changes: bool,

    /// Show only this function in dumps and changes
    #[arg(long, global = true, value_name = "NAME")]
    pub function: Option<String>,

    /// Check the invariants of the IR after every pass
    #[arg(long, global = true)]
    pub verify_each: bool,

    /// Print how long each pass took, to standard error
    #[arg(long, global = true)]
    pub time_passes: bool,
}

impl Command {
    /// The program that it is about, unless it takes none, only dumps or any text.
    pub fn program(&self) -> Option<&Path> {
        match self {
            Command::Verify(verifying) => Some(&verifying.file),
            Command::Reduce(reducing) if reducing.test.is_some() => None,
            Command::Reduce(reducing) => Some(&reducing.verifying.file),
            Command::Explore(exploring) => Some(&exploring.file),
            Command::Fuzz(_) | Command::Passes | Command::Irs { .. } | Command::Opt(_) => None,
        }
    }

    /// Whether it runs programs.
    pub fn runs_programs(&self) -> bool {
        matches!(self, Command::Verify(_) | Command::Reduce(_) | Command::Fuzz(_))
    }
}

impl Flags {
    /// Whether messages are for people rather than for tools.
    pub fn is_for_people(&self) -> bool {
        matches!(self.message_format, MessageFormat::Human)
    }

    /// Whether a dump or a diff is asked for.
    pub fn dumps_anything(&self) -> bool {
        self.watching.dumps_anything()
    }
}

impl Watching {
    pub(super) fn is_asked_for(&self) -> bool {
        self.dumps_anything() || self.function.is_some() || self.verify_each || self.time_passes
    }

    fn dumps_anything(&self) -> bool {
        let selectors = [&self.dump_after, &self.dump_before, &self.dump_inside];
        self.dump_changes || selectors.iter().any(|passes| !passes.is_empty())
    }
}

/// Checks that a command has no `FILE` or `-o` in front of it, where they would be ignored.
pub fn refuse_before_command(file: Option<&Path>, output: Option<&Path>) -> Result<(), Failure> {
    match (file, output) {
        (Some(file), _) => {
            Err(Failure::usage(format!("`{}` must come after the command", file.display())))
        }
        (None, Some(_)) => Err(Failure::usage("`-o` cannot come before a command")),
        (None, None) => Ok(()),
    }
}
