//! `splc verify` and `splc reduce`.

mod replay;

use super::failure::{Failure, Status};
use super::{Session, to_stdout};
use crate::check::{Doubt, Finding, Text, Verdict, check, reduce_finding};
use crate::{Compiler, Language};
use nanopass::{Diagnostic, Input, Span};
use splc_passes::Options;
use std::path::{Path, PathBuf};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run a program after every pass, and name the first pass that changes its result
    Verify(Subject),
    /// Shrink a program on which `verify` fails
    Reduce {
        #[command(flatten)]
        subject: Subject,

        /// Where to write the result [default: standard output]
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct Subject {
    /// The program; if it reads standard input, every run gets the same
    file: PathBuf,

    /// Give up on a run after this many steps
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

pub fn dispatch(session: &mut Session, command: &Command) -> Result<(), Failure> {
    match command {
        Command::Verify(subject) => verify(session, subject),
        Command::Reduce { subject, output } => reduce(session, subject, output.as_deref()),
    }
}

fn verify(session: &mut Session, subject: &Subject) -> Result<(), Failure> {
    match Trial::of(session, subject)?.verdict {
        Verdict::Rejected(diagnostics) => Err(diagnostics.into()),
        Verdict::Failed(finding) => {
            // The status must tell of the finding even if nobody reads the change.
            _ = to_stdout(finding.change().as_bytes());
            Err(Failure::new(Status::Bug, charge(&finding)))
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

fn reduce(session: &mut Session, subject: &Subject, output: Option<&Path>) -> Result<(), Failure> {
    let position = session.sources.iter().count();
    let Trial { language, mut compiler, input, verdict } = Trial::of(session, subject)?;
    let finding = match verdict {
        Verdict::Failed(finding) => finding,
        Verdict::Rejected(diagnostics) => return Err(diagnostics.into()),
        sound => return Err(Failure::usage(format!("there is nothing to reduce: {sound}"))),
    };
    let progress = format!("reducing a program on which {}", finding.headline());
    super::to_stderr(&(progress + "\n"));

    let source = session.sources.iter().nth(position).expect("the program has been read");
    let read = |text: &str| {
        let mut sources = crate::Sources::default();
        sources.include_folders.clone_from(&session.sources.include_folders);
        let file = sources.add(source.path(), text);
        crate::read(language, file, &mut sources).ok()
    };
    // A pass that panics would otherwise say so for each of hundreds of attempts.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let reduced = reduce_finding(&mut compiler, source.text(), read, &input, &finding);
    std::panic::set_hook(hook);
    session.write(output.unwrap_or(Path::new("-")), reduced.as_bytes())
}

/// One check of the user's program, and what it was made with.
struct Trial {
    language: Language,
    compiler: Compiler,
    input: Input,
    verdict: Verdict,
}

impl Trial {
    fn of(session: &mut Session, subject: &Subject) -> Result<Trial, Failure> {
        let (language, program) = session.read(&subject.file)?;
        let compiler = session.compiler(language, Options::PLENTY_OF_MEMORY)?;
        let mut input = Input::with_budget(subject.max_steps);
        input.arguments.push(subject.file.to_string_lossy().into_owned());
        input.arguments.extend_from_slice(&subject.arguments);
        input.stdin = replay::standard_input(&compiler, &program, &input)?;
        let verdict = check(&compiler, program, &input, Text::RoundTrip);
        Ok(Trial { language, compiler, input, verdict })
    }
}

fn charge(finding: &Finding) -> Diagnostic {
    let advice = "`splc reduce` shrinks the program to a few lines that fail in the same way";
    let notes = finding.details().into_iter().chain([advice.to_owned()]);
    notes.fold(Diagnostic::error(Span::NONE, finding.headline()), Diagnostic::with_note)
}
