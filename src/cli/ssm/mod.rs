//! Running code on the Simple Stack Machine.

mod compiled;
mod java;

pub(crate) use compiled::{annotated, run_assembly};
pub(crate) use java::{JavaFlags, imitate_java};

use super::Session;
use super::faults::step_limit;
use super::run::Running;
use nanopass::{Diagnostic, Diagnostics, FileId, Span};
use nanopass_workbench::cli::{Failure, MOST_MESSAGES, Status, to_stderr};
use splc_irs::dynamic::system::System;
use splc_irs::ssm::Register;
use splc_machines::ssm::{
    Collision, CollisionWatch, Config, DEFAULT_MEMORY, Ending, Fault, Image, Machine, Profile,
    Streams, Trace, assemble,
};
use std::io;
use std::path::Path;
use std::time::Instant;

/// Watching for the stack to meet the heap takes the plain stepper, so it is done only for the
/// start of a run: a few milliseconds, or what the Java machine does in up to five seconds.
const WATCHED_STEPS: u64 = 250_000;

pub(crate) fn is_assembly(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ssm"))
}

/// Assembles a user's file, and reports its warnings.
pub(crate) fn load_image(session: &mut Session, path: &Path) -> Result<(FileId, Image), Failure> {
    let file = session.bench.load(path)?;
    let image = assemble(session.bench.sources[file].text()).map_err(|errors| {
        let locate = |error: splc_machines::ssm::AssemblyError| {
            Diagnostic::error(Span::new(file, error.span.clone()), error.to_string())
        };
        Diagnostics(errors.into_iter().map(locate).collect())
    })?;
    for warning in image.warnings().iter().take(MOST_MESSAGES) {
        session.bench.report(&Diagnostic::warning(
            Span::new(file, warning.span.clone()),
            warning.to_string(),
        ));
    }
    Ok((file, image))
}

/// `splc run FILE.ssm`.
pub(crate) fn run_file(session: &mut Session, running: &Running) -> Result<(), Failure> {
    let (file, image) = load_image(session, &running.file)?;
    let line_of = |address| line_span(session, file, image.line_at(address));
    let mut watch = CollisionWatch::default();
    let result = run_image(
        session,
        running,
        &image,
        Some(&mut watch),
        |pc, _| line_of(pc),
        |fault, span| Diagnostic::error(span, fault.to_string()),
    );
    if let Some(Collision { pc, address }) = watch.collision() {
        let message = format!("the stack and the heap met at address {address}");
        session.bench.report(
            &Diagnostic::warning(line_of(pc), message)
                .with_note("from there on, each overwrites the other"),
        );
    }
    result
}

/// Runs `image` with the process's own input and output.
///
/// `locate` gives the source of the instruction at an address, and `explain` words a fault there.
fn run_image(
    session: &Session,
    running: &Running,
    image: &Image,
    watch: Option<&mut CollisionWatch>,
    locate: impl FnOnce(i32, &Machine) -> Span,
    explain: impl FnOnce(&Fault, Span) -> Diagnostic,
) -> Result<(), Failure> {
    let memory = session.splc.choices.memory.map(|words| words as usize);
    let memory = memory.or(image.requested_memory()).unwrap_or(DEFAULT_MEMORY);
    let config = Config { memory, max_steps: running.max_steps, ..Config::default() };
    let streams = Streams {
        input: &mut io::stdin().lock(),
        output: &mut io::stdout(),
        errors: &mut io::stderr(),
    };
    let system = System::new(running.command_line());
    let mut machine = Machine::new(image, &config, streams)
        .map(|it| it.with_system(system))
        .map_err(|error| {
            Diagnostic::error(Span::NONE, error.to_string()).with_note("`--memory` sets the size")
        })?;

    let start = Instant::now();
    let trace = running.trace.then(|| Trace::new(image, io::stderr()));
    let mut observers = (trace, running.profile.then(|| Profile::new(image)));
    let watched_steps = match (&observers, &watch) {
        ((None, None), None) => 0,
        ((None, None), Some(_)) => WATCHED_STEPS,
        _ => u64::MAX,
    };
    let outcome = machine.run_observed_for(watched_steps, &mut (&mut observers, watch));
    if running.stats {
        let (steps, code, seconds) =
            (outcome.steps, image.code().len(), start.elapsed().as_secs_f64());
        to_stderr(&format!("steps={steps}\ncode_words={code}\nseconds={seconds:.6}\n"));
    }
    observers.1.iter().for_each(|profile| to_stderr(&profile.to_string()));

    let fault = match outcome.ending {
        Ending::Halted => return Ok(()),
        Ending::OutputClosed(reason) => return Err(Failure::output(reason.into())),
        Ending::StepLimit => {
            step_limit(outcome.steps, locate(machine.register(Register::Pc), &machine))
        }
        Ending::Fault(fault) => explain(&fault, locate(fault.pc, &machine)),
    };
    Err(Failure::new(Status::Faulted, fault))
}

fn line_span(session: &Session, file: FileId, line: Option<u32>) -> Span {
    line.and_then(|line| session.bench.sources[file].line(line as usize))
        .map_or(Span::NONE, |bytes| Span::new(file, bytes))
}
