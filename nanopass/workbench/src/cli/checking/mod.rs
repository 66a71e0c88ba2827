//! `verify` and `reduce`.

mod by_test;

use super::input::standard_input;
use super::open::Subject;
use super::{Failure, Session, Status, to_stderr, to_stdout};
use crate::blame::blame_panic;
use crate::check::{Doubt, Finding, Text, Verdict};
use crate::process::{CommandLine, parse_seconds};
use crate::{Sources, Variant};
use nanopass::{Diagnostic, Input, Span};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The arguments of `verify`.
#[derive(clap::Args)]
pub struct Verifying {
    /// The program, or a dump of it; if it reads standard input, every run gets the same
    pub(super) file: PathBuf,

    /// Give up on a run after this many steps
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

/// The arguments of `reduce`.
#[derive(clap::Args)]
pub struct Reducing {
    #[command(flatten)]
    pub(super) verifying: Verifying,

    /// Where to write the result [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Shrink for as long as this command exits with 0; {input} in it names the file
    #[arg(long, value_name = "CMD", conflicts_with_all = ["max_steps", "arguments"])]
    pub(super) test: Option<CommandLine>,

    /// How long one run of that command may take
    #[arg(long, value_name = "SECONDS", default_value = "10", requires = "test", value_parser = parse_seconds)]
    test_timeout: Duration,
}

pub(super) fn verify(session: &mut Session, verifying: &Verifying) -> Result<(), Failure> {
    let Trial { variant, verdict, .. } = Trial::of(session, verifying)?;
    match verdict {
        Verdict::Rejected(diagnostics) => Err(diagnostics.into()),
        Verdict::Failed(finding) => {
            // The status must tell of the finding even if nobody reads the change.
            _ = to_stdout(finding.change().as_bytes());
            let advice = format!(
                "`{} reduce` shrinks the program to a few lines that fail in the same way",
                session.driver.name()
            );
            Err(Failure::new(Status::Bug, charge(&finding, &variant).with_note(advice)))
        }
        Verdict::Inconclusive(_, doubt) => {
            let advice = match &doubt {
                Doubt::CutShort { reason, .. } if reason.contains("step") => "; raise --max-steps",
                _ => "",
            };
            to_stdout(format!("inconclusive: {doubt}{advice}\n").as_bytes())
        }
        agreed => to_stdout(format!("{agreed}\n").as_bytes()),
    }
}

pub(super) fn reduce(session: &mut Session, reducing: &Reducing) -> Result<(), Failure> {
    let Reducing { verifying, output, test, test_timeout } = reducing;
    let reduced = match test {
        Some(test) => by_test::reduce_by_test(session, &verifying.file, test, *test_timeout)?,
        None => reduce_by_check(session, verifying)?,
    };
    session.write(output.as_deref().unwrap_or(Path::new("-")), reduced.as_bytes())
}

fn reduce_by_check(session: &mut Session, verifying: &Verifying) -> Result<String, Failure> {
    let Trial { subject, variant, input, verdict } = Trial::of(session, verifying)?;
    let finding = match verdict {
        Verdict::Failed(finding) => finding,
        Verdict::Rejected(diagnostics) => return Err(diagnostics.into()),
        sound => return Err(Failure::usage(format!("there is nothing to reduce: {sound}"))),
    };
    to_stderr(&format!("reducing a program on which {}\n", finding.headline()));

    let (driver, source) = (&*session.driver, &session.sources[subject.file]);
    let check = variant.compiler.check(driver, &input, Text::RoundTrip);
    let reduced = quietly(|| match &subject.header {
        Some(header) => header.above(driver.name(), &check.reduce_ir(subject.program, &finding)),
        None => {
            let read = |text: &str| {
                let mut sources = Sources::default();
                driver.read(sources.add(source.path(), text), &mut sources).ok()
            };
            check.reduce_source(source.text(), read, &finding)
        }
    })?;
    Ok(reduced)
}

/// Does `work` without the messages of panics, which a pass would give for each of hundreds of attempts.
pub(super) fn quietly<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let result = blame_panic("making or shrinking a program", work);
    std::panic::set_hook(hook);
    result
}

/// The error that names the pass.
pub(super) fn charge(finding: &Finding, variant: &Variant) -> Diagnostic {
    let flags = Some(&variant.flags).filter(|flags| !flags.is_empty());
    let notes = finding.details().into_iter().chain(flags.map(|it| format!("this is with `{it}`")));
    notes.fold(Diagnostic::error(Span::NONE, finding.headline()), Diagnostic::with_note)
}

/// The check of the user's program that matters most, and what it was made with.
struct Trial {
    subject: Subject,
    variant: Variant,
    input: Input,
    verdict: Verdict,
}

impl Trial {
    /// The first variant in which a pass is wrong, or else the usual one.
    fn of(session: &mut Session, verifying: &Verifying) -> Result<Trial, Failure> {
        let subject = session.open(&verifying.file)?;
        let mut variants = session.variants(subject.file, subject.header.as_ref())?;
        let usual = variants.remove(0);
        let driver = &*session.driver;

        let mut input = Input::with_budget(verifying.max_steps);
        input.arguments.push(verifying.file.to_string_lossy().into_owned());
        input.arguments.extend_from_slice(&verifying.arguments);
        input.stdin = standard_input(&input, |input| {
            usual.compiler.check(driver, input, Text::Trust).first_outcome(&subject.program)
        })?;
        let check = |variant: &Variant| {
            variant.compiler.check(driver, &input, Text::RoundTrip).run(subject.program.clone())
        };

        let verdict = check(&usual);
        if matches!(verdict, Verdict::Agreed(_) | Verdict::Inconclusive(..)) {
            for variant in variants {
                match (check(&variant), &verdict) {
                    (verdict @ Verdict::Failed(_), _) => {
                        return Ok(Trial { subject, variant, input, verdict });
                    }
                    (Verdict::Agreed(_), _) | (_, Verdict::Inconclusive(..)) => {}
                    // A program that does not fit a smaller machine shows no pass to be wrong.
                    (other, _) => {
                        let message = format!("with `{}`, the check is incomplete", variant.flags);
                        let warning = Diagnostic::warning(Span::NONE, message);
                        session.report(&warning.with_note(other.to_string()));
                    }
                }
            }
        }
        Ok(Trial { subject, variant: usual, input, verdict })
    }
}
