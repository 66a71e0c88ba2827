//! The grammar of the command line.

use super::compiling::Compiling;
use crate::workbench::Splc;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use nanopass_workbench::cli::{self, Flags};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  splc run prog.spl                          compile and run
  splc prog.spl                              write prog.ssm, for the Java machine
  splc prog.spl --dump-after=inline-calls    show the program after one pass
  splc explore prog.spl                      write prog.html, which shows every pass

Where a pass runs several times, PASS@2 names its second run.

Exit status: 0 success, 1 the source is rejected, 2 usage, I/O or a limit of the host,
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
    pub compiling: Compiling,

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
    Debugging(super::debug::Command),
    #[command(flatten)]
    Testing(super::testing::Command),
    #[command(flatten)]
    Workbench(cli::Command),
    /// Stand in for `java -jar ssm.jar`, with its flags, output and exit codes
    #[command(after_help = "Examples:\n  splc ssm --cli --haltonerror --file yours.ssm")]
    Ssm(super::ssm::JavaFlags),
    /// Stand in for the original Spiral compiler, with its flags
    #[command(
        after_help = "Examples:\n  splc spiral -O3 prog.spiral\n  splc spiral --emit spine prog.spiral -o -"
    )]
    Spiral(super::spiral::SpiralFlags),
    /// Print splc.h, which the C behind Spiral's `extern` includes
    Header,
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp {
        /// Has no effect; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

impl Arguments {
    /// Those of this process. A word that is no file but nearly a command is reported as that, since
    /// `clap` would take it for the file to compile.
    pub(super) fn of_process() -> Result<Arguments, clap::Error> {
        let mut grammar = Arguments::command();
        let first = std::env::args_os().nth(1).and_then(|word| word.into_string().ok());
        if let Some(word) = first.filter(|word| word.chars().all(char::is_alphabetic))
            && let commands = grammar.get_subcommands().map(clap::Command::get_name)
            && let Some((meant, 1..=2)) = nanopass::nearest(&word, commands.chain(["help"]))
            && !Path::new(&word).is_file()
        {
            let message = format!("there is no command or file `{word}`; did you mean `{meant}`?");
            return Err(grammar.error(ErrorKind::InvalidSubcommand, message));
        }
        Arguments::try_parse()
    }

    /// The compiler as the flags set it up.
    pub(super) fn splc(&self) -> Splc {
        let runs_programs = match &self.command {
            Some(Command::Workbench(command)) => command.runs_programs(),
            other => matches!(other, Some(Command::Run(_) | Command::Debugging(_))),
        };
        let mut splc = Splc { runs_programs, ..self.compiling.splc() };
        if let Some(Command::Spiral(flags)) = &self.command {
            flags.set_up(&mut splc);
        }
        splc
    }
}
