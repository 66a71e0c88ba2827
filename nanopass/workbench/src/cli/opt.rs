//! `opt`.

use super::Session;
use super::failure::Failure;
use super::watch::Goal;
use crate::Compiler;
use crate::blame::blame_pass;
use crate::dump::{self, Dump, Moment};
use nanopass::{AnyIr, Diagnostic, IrKind, Pass, PassFailure, Pipeline, Span};
use std::path::{Path, PathBuf};

/// The arguments of `opt`.
#[derive(clap::Args)]
pub struct Replaying {
    /// One or more dumps, as `--dump-after` writes them; `-` is standard input
    file: PathBuf,

    /// The passes to run, in order [default: none, which only checks and reprints]
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    passes: Vec<String>,

    /// Use only the dump whose header names this pass [default: all that the first pass can take]
    #[arg(long, value_name = "PASS")]
    from: Option<String>,

    /// Where to write the result [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub(super) fn replay(session: &mut Session, replaying: &Replaying) -> Result<(), Failure> {
    let file = session.load(&replaying.file)?;
    let known = session.known_passes();
    for name in &replaying.passes {
        Pipeline::new(known.iter().cloned()).find(name)?;
    }
    let dumps = dump::split(session.driver.name(), session.sources[file].text(), file)?;
    let mut results = String::new();
    for dump in choose(session, dumps, replaying, &known)? {
        let program = session.parse(&dump)?;
        let pipeline = chain(program.kind(), &replaying.passes, &known)?;
        results += &replay_one(session, dump, program, pipeline)?;
    }
    match &replaying.output {
        None if session.flags.dumps_anything() => Ok(()),
        path => session.write(path.as_deref().unwrap_or(Path::new("-")), results.as_bytes()),
    }
}

/// The dumps to work on, of which there is at least one.
fn choose(
    session: &Session,
    mut dumps: Vec<Dump>,
    replaying: &Replaying,
    known: &[Pass],
) -> Result<Vec<Dump>, Failure> {
    if let Some(wanted) = &replaying.from {
        let first_run = wanted.strip_suffix("@1").unwrap_or(wanted);
        dumps.retain(|dump| {
            matches!(&dump.header.moment, Some(Moment::Before(pass) | Moment::After(pass)) if pass == first_run)
        });
        if dumps.is_empty() {
            let file = replaying.file.display();
            return Err(Failure::usage(format!("no dump in {file} names the pass `{wanted}`")));
        }
    }
    let Some(first) = replaying.passes.first() else { return Ok(dumps) };
    let fits = |dump: &Dump| {
        known.iter().any(|pass| pass.name() == first && pass.input().name() == dump.header.ir)
    };
    let (all, fitting) = (dumps.len(), dumps.iter().filter(|dump| fits(dump)).count());
    if 0 < fitting && fitting < all {
        let message = format!("`{first}` can take only {fitting} of the {all} dumps");
        session.report(&Diagnostic::warning(Span::NONE, message).with_note("`--from` chooses one"));
        dumps.retain(fits);
    }
    Ok(dumps)
}

/// The passes with these names. Where languages share a name, the IR at hand tells which is meant.
fn chain(mut ir: IrKind, names: &[String], known: &[Pass]) -> Result<Pipeline, Failure> {
    let mut passes: Vec<Pass> = Vec::new();
    for name in names {
        // From the end, so that a plug-in's pass wins over the one that it replaces.
        let mut namesakes = known.iter().rev().filter(|pass| pass.name() == name);
        let Some(pass) = namesakes.clone().find(|pass| pass.input() == ir) else {
            let takes = namesakes.next().map_or("", |pass| pass.input().name());
            let source = passes.last().map_or("the dump is in".to_owned(), |earlier| {
                format!("`{}` before it gives", earlier.name())
            });
            return Err(Failure::usage(format!(
                "`{name}` takes the IR `{takes}`, but {source} `{ir:?}`"
            )));
        };
        ir = pass.output();
        passes.push(pass.clone());
    }
    Ok(Pipeline::new(passes))
}

fn replay_one(
    session: &Session,
    Dump { mut header, span, .. }: Dump,
    program: AnyIr,
    mut pipeline: Pipeline,
) -> Result<String, Failure> {
    let context = session.driver.resume(&mut header.settings).map_err(|mut complaint| {
        complaint.labels.iter_mut().for_each(|label| label.span = label.span.or(span));
        complaint
    })?;
    session.skip_passes(&mut pipeline)?;
    let compiler = Compiler { pipeline, context };
    let result = session.compile(&compiler, program, Goal::Code)?;
    if let Some(last) = compiler.pipeline.passes().last() {
        let pass = last.name().to_owned();
        header.ir = result.kind().name().to_owned();
        header.moment = Some(Moment::After(pass.clone()));
        let blame = |complaint| PassFailure { pass, diagnostics: blame_pass(complaint).into() };
        result.verify().map_err(blame)?;
    }
    Ok(header.above(session.driver.name(), &result))
}
