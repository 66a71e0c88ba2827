//! Running code on the Simple Stack Machine.

mod compiled;
mod java;

pub(crate) use compiled::run_assembly;
pub(crate) use java::{JavaFlags, exit_on_usage_error, imitate_java};

use super::Session;
use super::faults::step_limit;
use super::run::Running;
use nanopass::{Diagnostic, Diagnostics, FileId, Span};
use nanopass_workbench::cli::{Failure, MOST_MESSAGES, Status, to_stderr};
use rustc_hash::FxHashSet;
use splc_irs::SsmVersion;
use splc_irs::dynamic::system::System;
use splc_irs::ssm::{Opcode, Register};
use splc_machines::ssm::{
    AssemblyWarning, Collision, CollisionWatch, Config, Ending, Fault, FaultKind, Image,
    Instruction, LoadError, Machine, Outcome, Profile, Streams, Trace, assemble_for, knows_trap,
};
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Instant;

/// Watching for the stack to meet the heap takes the plain stepper, so it is done only for the
/// start of a run: a few milliseconds, or what the Java machine does in up to five seconds.
const WATCHED_STEPS: u64 = 250_000;

pub(crate) fn is_assembly(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ssm"))
}

/// The version of the Java machine that is imitated.
pub(super) fn version(session: &Session) -> SsmVersion {
    session.splc.choices.machine.unwrap_or_default()
}

/// Assembles a user's file, and reports its warnings.
pub(crate) fn load_image(session: &mut Session, path: &Path) -> Result<(FileId, Image), Failure> {
    let file = java::load(session, path)?;
    let image =
        assemble_for(session.bench.sources[file].text(), version(session)).map_err(|errors| {
            let locate = |error: splc_machines::ssm::AssemblyError| {
                Diagnostic::error(Span::new(file, error.span.clone()), error.to_string())
            };
            Diagnostics(errors.into_iter().map(locate).collect())
        })?;
    let locate = |warning: &AssemblyWarning| {
        Diagnostic::warning(Span::new(file, warning.span.clone()), warning.to_string())
    };
    let warnings = image.warnings().iter().map(locate).chain(ignored_traps(session, file, &image));
    warnings.take(MOST_MESSAGES).for_each(|warning| session.bench.report(&warning));
    Ok((file, image))
}

/// A warning for the first use of each trap that does nothing on the chosen machine.
fn ignored_traps(
    session: &Session,
    file: FileId,
    image: &Image,
) -> impl Iterator<Item = Diagnostic> {
    let (version, mut seen) = (version(session), FxHashSet::default());
    image.instructions().filter_map(
        move |(address, Instruction { opcode, operands: [number, _] })| {
            if opcode != Opcode::Trap || knows_trap(version, number) || !seen.insert(number) {
                return None;
            }
            let message = format!("`trap {number}` does nothing on {version}, and pops nothing");
            let mut warning =
                Diagnostic::warning(line_span(session, file, image.line_at(address)), message);
            let others = SsmVersion::ALL.iter().filter(|&&other| knows_trap(other, number));
            warning.notes.extend(others.map(|other| format!("`--machine {other}` has it")));
            Some(warning)
        },
    )
}

/// `splc run FILE.ssm`.
pub(crate) fn run_file(session: &mut Session, running: &Running) -> Result<(), Failure> {
    let (file, image) = load_image(session, &running.file)?;
    let line_of = |address| line_span(session, file, image.line_at(address));
    run_and_explain(session, running, &image, Some(file), |outcome, machine| {
        let mut error = match &outcome.ending {
            Ending::Fault(fault) if image.line_at(fault.pc).is_some() => {
                let pc = machine.failed_check().map_or(fault.pc, |(branch, _)| branch);
                Diagnostic::error(line_of(pc), fault.to_string())
            }
            Ending::Fault(fault) => {
                Diagnostic::error(line_of(machine.last_in_code()), fault.to_string())
                    .with_remark("this leads out of the program's instructions")
            }
            _ => {
                let next = line_of(machine.register(Register::Pc));
                step_limit(outcome.steps, next.or(line_of(machine.last_in_code())))
            }
        };
        let text = session.bench.sources[file].text();
        if let Some(notes) = compiled::notes_on_source(text, outcome, machine) {
            error.notes.extend(notes);
            return error;
        }
        // A program that reports a fault has found the cause by itself.
        let is_reported =
            matches!(outcome.ending, Ending::Fault(Fault { kind: FaultKind::Reported(_), .. }));
        if running.sanitize || is_reported {
            return error;
        }
        error.with_note(
            "the cause may lie earlier; `--sanitize` stops at the instruction that goes wrong",
        )
    })
}

/// Runs `image` with the process's own input and output. `file` has its text, if the user wrote that.
///
/// `explain` words a fault, or the reaching of the step limit.
pub(super) fn run_and_explain(
    session: &Session,
    running: &Running,
    image: &Image,
    file: Option<FileId>,
    explain: impl FnOnce(&Outcome, &Machine) -> Diagnostic,
) -> Result<(), Failure> {
    let config = Config {
        memory: memory_for(session, image),
        max_steps: running.max_steps,
        ..Config::default()
    };
    let streams = Streams {
        input: &mut io::stdin().lock(),
        output: &mut io::stdout(),
        errors: &mut io::stderr(),
    };
    let system = System::new(running.command_line());
    let mut machine = Machine::new(image, &config, streams)
        .map_err(load_failure)?
        .with_system(system)
        .with_version(version(session));

    let start = Instant::now();
    let trace = running.trace.then(|| Trace::new(image, io::stderr()));
    let mut observers = (trace, running.profile.then(|| Profile::new(image)));
    let is_observed = running.trace || running.profile;
    let mut watch = file.map(|_| CollisionWatch::default());
    let (outcome, finding) = if running.sanitize {
        machine.run_sanitized(image, is_observed.then_some(&mut observers))
    } else {
        let steps = if is_observed { u64::MAX } else { file.map_or(0, |_| WATCHED_STEPS) };
        (machine.run_observed_for(steps, &mut (&mut observers, &mut watch)), None)
    };
    let seconds = start.elapsed().as_secs_f64();

    let collision = watch.and_then(|watch| watch.collision());
    if outcome.ending != Ending::Halted || running.stats || running.profile || collision.is_some() {
        start_line(&machine);
    }
    if running.stats {
        let (steps, code) = (outcome.steps, image.code().len());
        to_stderr(&format!("steps={steps}\ncode_words={code}\nseconds={seconds:.6}\n"));
    }
    observers.1.iter().for_each(|profile| to_stderr(&profile.to_string()));
    if let Some((file, Collision { pc, address })) = file.zip(collision) {
        let message = format!("the stack and the heap met at address {address}");
        let warning = Diagnostic::warning(line_span(session, file, image.line_at(pc)), message);
        session.bench.report(&warning.with_note("from there on, each overwrites the other"));
    }

    let error = match (&outcome.ending, file.zip(finding)) {
        (Ending::Halted, _) => return Ok(()),
        (Ending::OutputClosed(reason), _) => return Err(Failure::output((*reason).into())),
        (Ending::Fault(Fault { kind: kind @ FaultKind::MemoryRefused(_), .. }), _) => {
            return Err(refusal(kind));
        }
        (_, Some((file, finding))) => {
            finding.diagnostic(|line| line_span(session, file, Some(line)))
        }
        _ => explain(&outcome, &machine),
    };
    Err(Failure::new(Status::Faulted, error))
}

/// The words of memory that `image` is to have.
pub(super) fn memory_for(session: &Session, image: &Image) -> usize {
    let chosen = session.splc.choices.memory.map(|words| words as usize);
    chosen.or(image.requested_memory()).unwrap_or(version(session).memory() as usize)
}

pub(super) fn load_failure(error: LoadError) -> Failure {
    match error {
        LoadError::MemoryRefused { .. } => refusal(&error),
        _ => Diagnostic::error(Span::NONE, error.to_string())
            .with_note("`--memory` sets the size")
            .into(),
    }
}

/// The host would not supply memory, which is no fault of the program's.
fn refusal(reason: &dyn Display) -> Failure {
    let error = Diagnostic::error(Span::NONE, reason.to_string());
    let advice = "raise the limit of `ulimit -v` or `ulimit -d`, or choose a smaller `--memory`";
    Failure::new(Status::Usage, error.with_note(advice))
}

/// Ends the program's last line on standard error, if a message there would otherwise continue it.
fn start_line(machine: &Machine) {
    if machine.is_mid_line() && (io::stderr().is_terminal() || streams_share_a_file()) {
        to_stderr("\n");
    }
}

/// Whether standard output and standard error go to one place, as after `2>&1`.
#[cfg(unix)]
fn streams_share_a_file() -> bool {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;
    let identity = |stream: BorrowedFd| {
        let metadata = std::fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
        Some((metadata.dev(), metadata.ino()))
    };
    identity(io::stdout().as_fd()) == identity(io::stderr().as_fd())
}

/// Other systems do not tell, and an empty line does less harm than a joined one.
#[cfg(not(unix))]
fn streams_share_a_file() -> bool {
    !io::stdout().is_terminal()
}

fn line_span(session: &Session, file: FileId, line: Option<u32>) -> Span {
    line.and_then(|line| session.bench.sources[file].line(line as usize))
        .map_or(Span::NONE, |bytes| Span::new(file, bytes))
}
