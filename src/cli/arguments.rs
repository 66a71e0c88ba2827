//! The grammar of the command line.

use crate::plugin::selector::Selector;
use crate::{Language, Target};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use splc_passes::{Level, Options};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  splc run prog.spl                          compile and run
  splc prog.spl                              write prog.ssm, for the Java machine
  splc prog.spl --dump-after=inline-calls    show the program after one pass
  splc explore prog.spl                      write prog.html, which shows every pass

Where a pass runs several times, PASS@2 names its second run.

Exit status: 0 success, 1 the source is rejected, 2 usage or I/O error,
3 the program faulted, 4 a compiler bug.";

/// An optimising nanopass compiler for SPL, with a fast Simple Stack Machine.
#[derive(Parser)]
#[command(name = "splc", version, after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// The file to compile; `-` is standard input
    pub file: Option<PathBuf>,

    /// Where to write the result; `-` is standard output [default: FILE with .ssm, or natively without]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// How to write errors and warnings
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    pub message_format: super::messages::MessageFormat,

    #[command(flatten)]
    pub compiling: Compiling,

    #[command(flatten)]
    pub watching: Watching,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program and run it; a .ssm file is assembled and run
    #[command(
        after_help = "Examples:\n  splc run prog.spl < input.txt\n  splc run yours.ssm --profile"
    )]
    Run(super::run::Running),
    /// Report the errors in programs, which need no `main`
    #[command(after_help = "Examples:\n  splc check --message-format json submissions/*.spl")]
    Check {
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Print programs in their standard layout
    #[command(after_help = "Examples:\n  splc fmt --write *.spl\n  splc fmt --types prog.spl")]
    Fmt(super::fmt::Formatting),
    #[command(flatten)]
    Checking(super::checking::Command),
    /// Stand in for `java -jar ssm.jar`, with its flags, output and exit codes
    #[command(after_help = "Examples:\n  splc ssm --cli --haltonerror --file yours.ssm")]
    Ssm(super::ssm::JavaFlags),
    /// List the passes, in order
    Passes,
    /// List the intermediate representations, in order
    Irs {
        /// Show this IR's grammar, and how it differs from its parent's
        name: Option<String>,
    },
    /// Replay passes on a dump
    #[command(after_help = "Examples:\n  splc opt sort.ir --passes inline-calls --dump-changes")]
    Opt(super::opt::Replaying),
    /// Write a page that shows what every pass does to a program
    Explore(super::explore::Exploring),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(next_help_heading = "Compiling")]
pub struct Compiling {
    /// The source language [default: from the file's extension]
    #[arg(long, global = true, value_parser = language_parser())]
    pub lang: Option<Language>,

    /// The machine to compile for [default: ssm, but Spiral and lang0 run natively]
    #[arg(long, global = true, value_parser = target_parser())]
    pub target: Option<Target>,

    /// How hard to optimise [default: 2]
    #[arg(short = 'O', global = true, value_parser = level_parser(), overrides_with = "level")]
    pub level: Option<Level>,

    /// Also look here for included files
    #[arg(short = 'I', global = true, value_name = "DIR")]
    pub include: Vec<PathBuf>,

    /// Words for code, heap and stack [default: 5000 when writing SPL as .ssm, otherwise plenty]
    #[arg(long, global = true, value_name = "WORDS", value_parser = clap::value_parser!(u32).range(1..=1 << 30))]
    pub memory: Option<u32>,

    /// Collect garbage at every allocation, to test the collector
    #[arg(long, global = true)]
    pub collect_always: bool,

    /// Switch these passes off
    #[arg(long, global = true, value_name = "PASS", value_delimiter = ',')]
    pub skip_pass: Vec<Selector>,

    /// Add the pass of an executable: [before:PASS=|after:PASS=|instead-of:PASS=]COMMAND
    #[arg(long, global = true, value_name = "SPEC")]
    pub plugin: Vec<String>,

    /// How long one run of a plug-in's pass may take
    #[arg(long, global = true, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    pub plugin_timeout: Duration,
}

#[derive(Args)]
#[command(next_help_heading = "Looking at passes")]
pub struct Watching {
    /// Print the program after these passes, or after `all`
    #[arg(long, global = true, value_name = "PASS", value_delimiter = ',')]
    pub dump_after: Vec<Selector>,

    /// Print the program before these passes, or before `all`
    #[arg(long, global = true, value_name = "PASS", value_delimiter = ',')]
    pub dump_before: Vec<Selector>,

    /// Print what each pass changed, as a diff
    #[arg(long, global = true)]
    pub dump_changes: bool,

    /// Check the invariants of the IR after every pass
    #[arg(long, global = true)]
    pub verify_each: bool,

    /// Print how long each pass took, to standard error
    #[arg(long, global = true)]
    pub time_passes: bool,

    /// Whether nothing but the dumps is wanted, so that the passes after the last need not run.
    #[arg(skip)]
    pub dumps_suffice: bool,
}

impl Compiling {
    pub fn options(&self, default_memory: u32) -> Options {
        let mut options = Options::default();
        options.level = self.level.unwrap_or_default();
        options.memory = self.memory.unwrap_or(default_memory);
        options.collect_always = self.collect_always;
        options
    }
}

impl Watching {
    pub fn is_asked_for(&self) -> bool {
        self.dumps_anything() || self.verify_each || self.time_passes
    }

    pub fn dumps_anything(&self) -> bool {
        !self.dump_after.is_empty() || !self.dump_before.is_empty() || self.dump_changes
    }
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    let names = PossibleValuesParser::new(Language::ALL.iter().map(|language| language.keyword()));
    names.try_map(|name| Language::from_keyword(&name).ok_or("unknown language"))
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a positive number")
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    let names = PossibleValuesParser::new(Target::ALL.iter().map(|target| target.keyword()));
    names.try_map(|name| Target::from_keyword(&name).ok_or("unknown target"))
}

fn level_parser() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(["0", "1", "2"]).map(|digit| match digit.as_str() {
        "0" => Level::O0,
        "1" => Level::O1,
        _ => Level::O2,
    })
}
