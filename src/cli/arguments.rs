//! The grammar of the command line.

use crate::workbench::{Choices, Splc};
use crate::{Language, Target};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use nanopass_workbench::cli::{self, Flags};
use splc_passes::Level;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  splc run prog.spl                          compile and run
  splc prog.spl                              write prog.ssm, for the Java machine
  splc prog.spl --dump-after=inline-calls    show the program after one pass
  splc explore prog.spl                      write prog.html, which shows every pass

Where a pass runs several times, PASS@2 names its second run.

Exit status: 0 success, 1 the source is rejected, 2 usage or I/O error,
3 the program faulted, 4 a compiler bug.";

const OPT_EXAMPLES: &str = "Examples:\n  splc opt sort.ir --passes inline-calls --dump-changes";

/// An optimising nanopass compiler for SPL, with a fast Simple Stack Machine.
#[derive(Parser)]
#[command(name = "splc", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(mut_subcommand("opt", |opt| opt.after_help(OPT_EXAMPLES)))]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// The file to compile; `-` is standard input
    pub file: Option<PathBuf>,

    /// Where to write the result; `-` is standard output [default: FILE with .ssm, or natively without]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    #[command(flatten)]
    compiling: Compiling,

    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Subcommand)]
pub(super) enum Command {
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
    Workbench(cli::Command),
    /// Stand in for `java -jar ssm.jar`, with its flags, output and exit codes
    #[command(after_help = "Examples:\n  splc ssm --cli --haltonerror --file yours.ssm")]
    Ssm(super::ssm::JavaFlags),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(next_help_heading = "Compiling")]
pub(super) struct Compiling {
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
}

impl Arguments {
    /// The compiler as the flags set it up.
    pub(super) fn splc(&self) -> Splc {
        let Compiling { lang, target, level, ref include, memory, collect_always } = self.compiling;
        Splc {
            language: lang,
            target,
            choices: Choices { level, memory, collect_always },
            include_folders: include.clone(),
            rules: Vec::new(),
            runs_programs: match &self.command {
                Some(Command::Workbench(command)) => command.runs_programs(),
                other => matches!(other, Some(Command::Run(_))),
            },
        }
    }
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    let names = PossibleValuesParser::new(Language::ALL.iter().map(|language| language.keyword()));
    names.try_map(|name| Language::from_keyword(&name).ok_or("unknown language"))
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    let names = PossibleValuesParser::new(Target::ALL.iter().map(|target| target.keyword()));
    names.try_map(|name| Target::from_keyword(&name).ok_or("unknown target")?.require())
}

fn level_parser() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(["0", "1", "2"]).map(|digit| match digit.as_str() {
        "0" => Level::O0,
        "1" => Level::O1,
        _ => Level::O2,
    })
}
