//! `splc opt`.

use super::Session;
use super::failure::Failure;
use super::watch::compile_watching;
use crate::Compiler;
use crate::plugin::blame_pass;
use crate::plugin::dump::{self, Dump, Header, Moment};
use nanopass::{Diagnostic, IrKind, Pass, PassFailure, Pipeline, Span};
use std::io;
use std::path::{Path, PathBuf};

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

pub fn replay(session: &mut Session, replaying: &Replaying) -> Result<(), Failure> {
    let file = session.load(&replaying.file)?;
    let known = session.plugin.known_passes();
    for name in &replaying.passes {
        Pipeline::new(known.iter().cloned()).find(name)?;
    }
    let dumps = dump::split(session.sources[file].text(), file)?;
    let mut results = String::new();
    for dump in choose(session, dumps, replaying, &known)? {
        let ir = session.find_ir(&dump.header.ir);
        let ir = ir.map_err(|why| Diagnostic::error(dump.span, why))?;
        let pipeline = chain(ir, &replaying.passes, &known)?;
        results += &replay_one(session, &dump, ir, pipeline).map_err(|mut failure| {
            // The parser saw only this dump's part of the file.
            let labels = failure.diagnostics.0.iter_mut().flat_map(|each| &mut each.labels);
            for label in labels.filter(|label| label.span.file == file) {
                let (bytes, start) = (label.span.bytes(), dump.bytes.start);
                label.span = Span::new(file, start + bytes.start..start + bytes.end);
            }
            failure
        })?;
    }
    match &replaying.output {
        None if session.arguments.watching.dumps_anything() => Ok(()),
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
    dump: &Dump,
    ir: IrKind,
    mut pipeline: Pipeline,
) -> Result<String, Failure> {
    let program =
        ir.parse(&session.sources[dump.span.file].text()[dump.bytes.clone()], dump.span.file)?;
    program.verify().map_err(|mut complaint| {
        // Verifiers expect to be blaming a pass, but this is the user's input.
        complaint.severity = nanopass::Severity::Error;
        if let Some(main) = complaint.labels.first_mut() {
            main.span = main.span.or(Span::new(dump.span.file, 0..0));
        }
        complaint
    })?;

    let flags = &session.arguments.compiling;
    let mut header = Header {
        level: flags.level.or(dump.header.level),
        memory: flags.memory.or(dump.header.memory),
        collect_always: flags.collect_always || dump.header.collect_always,
        ..dump.header.clone()
    };
    session.skip_passes(&mut pipeline)?;
    let mut compiler = Compiler::of(pipeline, header.options());
    session.plugin.add_rules(&mut compiler)?;
    let result =
        compile_watching(&compiler, program, &session.arguments.watching, &mut io::stdout())?;
    if let Some(last) = compiler.pipeline.passes().last() {
        let pass = last.name().to_owned();
        header.ir = result.kind().name().to_owned();
        header.moment = Some(Moment::After(pass.clone()));
        let blame = |complaint| PassFailure { pass, diagnostics: blame_pass(complaint).into() };
        result.verify().map_err(blame)?;
    }
    Ok(header.above(&result))
}
