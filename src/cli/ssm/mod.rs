//! Running code on the Simple Stack Machine, with the process's own input and output.

mod java;

pub(crate) use java::{JavaFlags, exit_on_usage_error, imitate_java};

use super::Session;
use super::run::Running;
use crate::running::{Origin, Run, assemble_compiled, load_failure, memory_for};
use crate::syntax::ssm::assemble;
use nanopass::FileId;
use nanopass_workbench::cli::{Failure, MOST_MESSAGES, to_stderr};
use splc_irs::SsmVersion;
use splc_irs::dynamic::system::System;
use splc_irs::ssm::Assembly;
use splc_machines::ssm::{Config, Ending, Image, Machine, Profile, Streams, Trace};
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Instant;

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
    let (image, warnings) = assemble(file, &session.bench.sources[file], version(session))?;
    warnings.iter().take(MOST_MESSAGES).for_each(|warning| session.bench.report(warning));
    Ok((file, image))
}

/// `splc run FILE.ssm`.
pub(crate) fn run_file(session: &mut Session, running: &Running) -> Result<(), Failure> {
    let (file, image) = load_image(session, &running.file)?;
    run(session, running, &image, Origin::Written(file))
}

/// Runs what the compiler gave.
pub(crate) fn run_assembly(
    session: &Session,
    running: &Running,
    assembly: &Assembly,
) -> Result<(), Failure> {
    let mut image = assemble_compiled(assembly)?;
    if running.trace {
        // The user has never seen the assembly, so a trace shows the lines of the source.
        let spans: Vec<_> = assembly.line_spans().collect();
        image = image.with_lines(|line| {
            let span = *spans.get(line as usize - 1)?;
            Some(session.bench.sources.get(span.file)?.line_of(span)? as u32)
        });
    }
    run(session, running, &image, Origin::Compiled(assembly))
}

fn run(session: &Session, running: &Running, image: &Image, origin: Origin) -> Result<(), Failure> {
    let config = Config {
        memory: memory_for(image, session.splc.choices.memory, version(session)),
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
    let observer = (running.trace || running.profile).then_some(&mut observers);
    let Run { outcome, collision, result, .. } = crate::running::run(
        &mut machine,
        image,
        origin,
        &session.bench.sources,
        running.sanitize,
        observer,
    );
    let seconds = start.elapsed().as_secs_f64();

    if outcome.ending != Ending::Halted || running.stats || running.profile || collision.is_some() {
        start_line(&machine);
    }
    if running.stats {
        let (steps, code) = (outcome.steps, image.code().len());
        to_stderr(&format!("steps={steps}\ncode_words={code}\nseconds={seconds:.6}\n"));
    }
    observers.1.iter().for_each(|profile| to_stderr(&profile.to_string()));
    collision.iter().for_each(|warning| session.bench.report(warning));
    result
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
