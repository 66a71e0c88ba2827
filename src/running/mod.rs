//! Runs code on the Simple Stack Machine, and says what went wrong in terms of what its author wrote.
//! The command line and the playground share this, so it prints nothing.

pub(crate) mod faults;
pub(crate) mod source_map;

mod compiled;
mod written;

pub(crate) use compiled::assemble_compiled;

use nanopass::{Diagnostic, FileId, Span};
use nanopass_workbench::Sources;
use nanopass_workbench::cli::{Failure, Status};
use splc_irs::SsmVersion;
use splc_irs::ssm::Assembly;
use splc_machines::ssm::{
    Collision, CollisionWatch, Ending, Fault, FaultKind, Image, LoadError, Machine, Observer,
    Outcome,
};
use std::fmt::Display;
use written::line_span;

/// Watching for the stack to meet the heap takes the plain stepper, so it is done only for the
/// start of a run: a few milliseconds, or what the Java machine does in up to five seconds.
const WATCHED_STEPS: u64 = 250_000;

/// What the author of some code has written.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// The assembly in this file.
    Written(FileId),
    /// A source program, which has compiled to this.
    Compiled(&'a Assembly),
}

/// A run that has ended.
pub(crate) struct Run {
    pub outcome: Outcome,
    /// The step, counted from 1, at which the sanitizer has found something.
    pub finding_step: Option<u64>,
    /// A warning that the stack has met the heap.
    pub collision: Option<Diagnostic>,
    pub result: Result<(), Failure>,
}

/// Runs `machine`, which has just loaded `image`, to its end.
pub(crate) fn run(
    machine: &mut Machine,
    image: &Image,
    origin: Origin,
    sources: &Sources,
    sanitizes: bool,
    observer: Option<&mut impl Observer>,
) -> Run {
    let file = match origin {
        Origin::Written(file) => Some(file),
        Origin::Compiled(_) => None,
    };
    let mut watch = file.map(|_| CollisionWatch::default());
    let (outcome, finding) = if sanitizes {
        machine.run_sanitized(image, observer.map(|it| it as &mut dyn Observer))
    } else {
        let steps = if observer.is_some() { u64::MAX } else { file.map_or(0, |_| WATCHED_STEPS) };
        (machine.run_observed_for(steps, &mut (observer, &mut watch)), None)
    };

    let collision = file.zip(watch.and_then(|watch| watch.collision()));
    let collision = collision.map(|(file, Collision { pc, address })| {
        let message = format!("the stack and the heap met at address {address}");
        Diagnostic::warning(line_span(file, sources, image.line_at(pc)), message)
            .with_note("from there on, each overwrites the other")
    });
    let explain = || match (origin, &finding) {
        (Origin::Compiled(assembly), _) => compiled::explain(assembly, &outcome, machine, sources),
        (Origin::Written(file), Some(finding)) => {
            finding.diagnostic(|line| line_span(file, sources, Some(line)))
        }
        (Origin::Written(file), None) => {
            written::explain(file, sources, image, &outcome, machine, sanitizes)
        }
    };
    let result = match &outcome.ending {
        Ending::Halted => Ok(()),
        Ending::OutputClosed(reason) => Err(Failure::output((*reason).into())),
        Ending::Fault(Fault { kind: kind @ FaultKind::MemoryRefused(_), .. }) => Err(refusal(kind)),
        _ => Err(Failure::new(Status::Faulted, explain())),
    };
    Run { outcome, finding_step: finding.map(|finding| finding.step), collision, result }
}

/// The words of memory that `image` is to have, unless the user has `chosen` how many.
pub(crate) fn memory_for(image: &Image, chosen: Option<u32>, version: SsmVersion) -> usize {
    let chosen = chosen.map(|words| words as usize);
    chosen.or(image.requested_memory()).unwrap_or(version.memory() as usize)
}

pub(crate) fn load_failure(error: LoadError) -> Failure {
    match error {
        LoadError::MemoryRefused { .. } => refusal(&error),
        _ => Diagnostic::error(Span::NONE, error.to_string())
            .with_note("`--memory` sets the size")
            .into(),
    }
}

/// The host would not supply memory, which is no fault of the program's.
pub(crate) fn refusal(reason: &dyn Display) -> Failure {
    let error = Diagnostic::error(Span::NONE, reason.to_string());
    let advice = if cfg!(target_family = "wasm") {
        "choose a smaller `--memory`"
    } else {
        "raise the limit of `ulimit -v` or `ulimit -d`, or choose a smaller `--memory`"
    };
    Failure::new(Status::Usage, error.with_note(advice))
}
