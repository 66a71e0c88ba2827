//! `splc spiral`, for scripts that were written for the original Spiral compiler.

use super::compiling::level_parser;
use super::{Session, compile};
use crate::syntax::spiral::modules::has_original_library;
use crate::workbench::Splc;
use crate::{Language, Target};
use nanopass::{Diagnostic, IrKind, Pipeline, Span};
use nanopass_workbench::cli::{Failure, Goal};
use splc_irs::cps::{grit, spine};
use splc_passes::{Level, Options, Route};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// `include` and `level` have the names of global flags, so they take their place and share their values.
#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(super) struct SpiralFlags {
    /// The program
    #[arg(value_name = "FILE")]
    program: PathBuf,

    /// Where to write the result; `-` is standard output [default: beside FILE, with a suffix for --emit]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Also look here for imported modules
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,

    /// What to write
    #[arg(short, long, value_enum, default_value_t = Emit::Exec)]
    emit: Emit,

    /// How hard to optimise; 3 is the same as 2 [default: 2]
    #[arg(short = 'O', long = "opt-level", value_parser = level_parser(&["0", "1", "2", "3"]))]
    level: Option<Level>,

    /// The C compiler that links the executable [default: $CC, or else cc]
    #[arg(long, value_name = "CMD")]
    pub link_cmd: Option<OsString>,

    /// Has no effect, since the run-time is built in
    #[arg(short = 't', long, value_name = "PATH")]
    runtime: Option<OsString>,

    /// Has no effect, since no assembler is run
    #[arg(long, value_name = "CMD")]
    gas_cmd: Option<OsString>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Emit {
    /// The source, in its standard layout
    Sexpr,
    /// The syntax tree, with the modules that it imports
    Spiral,
    /// Continuation-passing style
    Spine,
    /// Its first-order form
    Grit,
    /// A listing of the machine code
    Asm,
    #[value(hide = true)]
    Gas,
    /// An executable
    Exec,
}

impl SpiralFlags {
    /// What the command implies, where no other flag has decided.
    pub(super) fn set_up(&self, splc: &mut Splc) {
        splc.language = Some(Language::Spiral);
        if matches!(self.emit, Emit::Spine | Emit::Grit) {
            splc.choices.route = Some(Route::Cps);
        }
        if matches!(self.emit, Emit::Asm | Emit::Exec) {
            splc.target.get_or_insert(Target::Native);
        }
    }
}

pub(super) fn compile(session: &mut Session, flags: &SpiralFlags) -> Result<(), Failure> {
    let ignored = [
        (&flags.runtime, "`--runtime` has no effect, since the run-time is built in"),
        (&flags.gas_cmd, "`--gas-cmd` has no effect, since no assembler is run"),
    ];
    for (_, message) in ignored.into_iter().filter(|(given, _)| given.is_some()) {
        session.bench.report(&Diagnostic::warning(Span::NONE, message));
    }
    session.splc.target.map(Target::require).transpose().map_err(Failure::usage)?;
    let (path, output) = (&flags.program, flags.output.as_deref());
    let (suffix, text) = match flags.emit {
        Emit::Exec => return compile::compile(session, path, output),
        Emit::Gas => {
            return Err(Failure::usage(
                "there is no `--emit gas`, since no assembler is run; `--emit asm` lists the machine code",
            ));
        }
        Emit::Sexpr => {
            let (language, file) = session.open(path)?;
            ("sexpr", session.with_sources(|sources| crate::format(language, file, sources))?)
        }
        Emit::Spiral => ("tree", dump(session, path, |_| false)?),
        Emit::Spine => ("spine", dump(session, path, |ir| ir == IrKind::of::<spine::Program>())?),
        Emit::Grit => ("grit", dump(session, path, |ir| ir == IrKind::of::<grit::Program>())?),
        Emit::Asm => ("asm", dump(session, path, |_| true)?),
    };
    compile::refuse_to_overwrite_source(output)?;
    let beside = if path == "-" { path.clone() } else { path.with_extension(suffix) };
    session.bench.write(output.unwrap_or(&beside), text.as_bytes())
}

/// The program after the last pass that gives a `wanted` IR, or as it was read if there is none.
fn dump(session: &mut Session, path: &Path, wanted: fn(IrKind) -> bool) -> Result<String, Failure> {
    let (language, program) = session.read(path)?;
    let mut compiler = session.compiler(language, Options::PLENTY_OF_MEMORY)?;
    let passes = compiler.pipeline.passes();
    let count = passes.iter().rposition(|pass| wanted(pass.output())).map_or(0, |last| last + 1);
    if count == 0 {
        // The reader leaves its errors in the tree, for the front end to report.
        compile::check_program(session, language, program.clone())?;
    }
    compiler.pipeline = Pipeline::new(passes[..count].to_vec());
    let program = session.bench.compile(&compiler, program, Goal::Code)?;
    Ok(session.bench.dump(&compiler, &program))
}

/// Scripts for the original pass its library with `-I`, which the reader passes over.
pub(super) fn mention_original_library(session: &Session) {
    if let Some(folder) = session.splc.include_folders.iter().find(|it| has_original_library(it)) {
        let message = format!(
            "{} has the original compiler's library, which needs its run-time",
            folder.display()
        );
        let note =
            "splc has the same `std` modules built in, and uses those; this `-I` can be left out";
        session.bench.report(&Diagnostic::warning(Span::NONE, message).with_note(note));
    }
}
