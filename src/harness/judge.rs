//! Compares what the other compiler does with what it should.

use super::contender::Compiled;
use super::machine::{Job, Run};
use super::reference::{Behaviour, Case, Expected};
use super::{Harness, samples};
use crate::generate::Features;
use nanopass::Diagnostic;
use splc_machines::ssm::{DEFAULT_MEMORY, Ending, Finding, Image, Mistake, assemble_for};

/// Their code may take this many times the steps of ours, beyond [`SPARE_STEPS`].
const SLOWDOWN: u64 = 100;
const SPARE_STEPS: u64 = 1_000_000;

/// It may print this many times as much, beyond [`SPARE_BYTES`].
const VERBOSITY: usize = 4;
const SPARE_BYTES: usize = 4_096;

/// If the code ends nearer than this to the heap, then a stack that reaches the heap shows no bug.
const STACK_WORDS: usize = 500;

pub(crate) enum Verdict {
    Passed,
    /// The program proves nothing, for this reason.
    Skipped(String),
    Failed(Box<Defect>),
}

nanopass::keywords! {
    /// What goes wrong, as reports name it.
    pub(crate) enum Kind {
        /// The compiler refuses a valid program.
        Refused = "refused",
        /// It accepts an invalid one.
        Accepted = "accepted",
        /// It crashes.
        Crashed = "crashed",
        /// It takes too long.
        Hung = "hung",
        /// Its code does not assemble, or does not fit the machine.
        BadAssembly = "bad-assembly",
        /// Its code makes the machine fault.
        Faulted = "faulted",
        /// Its code takes too many steps, or prints far too much.
        Endless = "endless",
        /// Its code prints something else.
        WrongOutput = "wrong-output",
    }
}

/// What goes wrong with one program, and the evidence.
#[derive(Clone)]
pub(crate) struct Defect {
    pub kind: Kind,
    /// What their compiler, the assembler or the machine said; for an invalid program, what ours did.
    pub message: String,
    pub assembly: Option<String>,
    /// What the program should print, and what it does.
    pub outputs: Option<(Vec<u8>, Vec<u8>)>,
    pub finding: Option<Finding>,
}

impl Harness<'_> {
    pub(super) fn judge(&self, case: &Case, expected: &Expected) -> Result<Verdict, Diagnostic> {
        if let Expected::Unknown(reason) = expected {
            return Ok(Verdict::Skipped(reason.clone()));
        }
        Ok(match (self.contender.compile(case)?, expected) {
            (Compiled::Crashed(said), _) => Defect::new(Kind::Crashed, said).into(),
            (Compiled::Hung(said), _) => Defect::new(Kind::Hung, said).into(),
            (Compiled::Refused(said), Expected::Run(_)) => Defect::new(Kind::Refused, said).into(),
            (Compiled::Code(code), Expected::Run(behaviour)) => {
                match self.try_code(&code, behaviour)? {
                    Verdict::Failed(defect) => Defect { assembly: Some(code), ..*defect }.into(),
                    other => other,
                }
            }
            // What was printed in the place of code may well be the error.
            (Compiled::Code(code), Expected::Refusal(reason))
                if !self.contender.prints_its_code() || self.assemble(&code).is_ok() =>
            {
                Defect::new(Kind::Accepted, reason.clone()).into()
            }
            _ => Verdict::Passed,
        })
    }

    /// A run that goes wrong proves nothing if it relies on a convention that the compiler does not share.
    pub(super) fn excuse(&self, verdict: Verdict, expected: &Expected) -> Verdict {
        let (Verdict::Failed(defect), Expected::Run(behaviour)) = (&verdict, expected) else {
            return verdict;
        };
        let shared = self.conventions.differences.iter().fold(Features::ALL, Features::without);
        let mut others = behaviour.relies_on(samples::allowances(self.language, shared));
        match defect.outputs.as_ref().and_then(|_| others.next()) {
            Some(feature) => Verdict::Skipped(format!("it relies on `{feature}`")),
            None => verdict,
        }
    }

    fn try_code(&self, code: &str, behaviour: &Behaviour) -> Result<Verdict, Diagnostic> {
        let image = match self.assemble(code) {
            Ok(image) => image,
            Err(why) => return Ok(Defect::new(Kind::BadAssembly, why).into()),
        };
        let job = self.job(&image, behaviour);
        let Run { output, outcome } = match job.run()? {
            Ok(run) => run,
            Err(why) => return Ok(Defect::new(Kind::BadAssembly, why.to_string()).into()),
        };
        let agrees = self.conventions.agree(behaviour, &output);
        let (kind, message) = match outcome.ending {
            _ if behaviour.faults && agrees => return Ok(Verdict::Passed),
            Ending::Halted if agrees => return Ok(Verdict::Passed),
            Ending::Halted => (Kind::WrongOutput, String::new()),
            Ending::Fault(fault) => (Kind::Faulted, fault.kind.to_string()),
            Ending::StepLimit | Ending::OutputClosed(_) => (Kind::Endless, String::new()),
        };
        let (outputs, finding) = (Some((behaviour.output.clone(), output)), job.sanitize());
        let is_cramped = image.code().len() + STACK_WORDS > job.version.first_hp() as usize;
        if is_cramped && finding.as_ref().is_some_and(|it| it.kind == Mistake::StackMeetsHeap) {
            return Ok(Verdict::Skipped(
                "your code leaves the stack too little room below the heap".into(),
            ));
        }
        Ok(Defect { outputs, finding, ..Defect::new(kind, message) }.into())
    }

    fn assemble(&self, code: &str) -> Result<Image, String> {
        assemble_for(code, self.splc.choices.machine.unwrap_or_default())
            .map_err(|errors| format!("line {}: {}", errors[0].line, errors[0]))
    }

    /// The machine is that of `splc run`, so that a failure can be repeated there.
    fn job<'a>(&self, image: &'a Image, behaviour: &'a Behaviour) -> Job<'a> {
        let memory = self.splc.choices.memory.map(|words| words as usize);
        Job {
            image,
            version: self.splc.choices.machine.unwrap_or_default(),
            memory: memory.or(image.requested_memory()).unwrap_or(DEFAULT_MEMORY),
            input: &behaviour.input,
            max_steps: behaviour.steps.saturating_mul(SLOWDOWN).saturating_add(SPARE_STEPS),
            max_output: behaviour.output.len() * VERBOSITY + SPARE_BYTES,
        }
    }
}

impl Verdict {
    pub(crate) fn defect(&self) -> Option<&Defect> {
        match self {
            Verdict::Failed(defect) => Some(defect),
            _ => None,
        }
    }
}

impl From<Defect> for Verdict {
    fn from(defect: Defect) -> Verdict {
        Verdict::Failed(defect.into())
    }
}

impl Defect {
    fn new(kind: Kind, message: String) -> Defect {
        Defect { kind, message, assembly: None, outputs: None, finding: None }
    }

    /// What two programs have in common if they show the same bug, as far as that can be told.
    pub(super) fn symptom(&self) -> Symptom {
        match &self.finding {
            Some(finding) => Symptom::Mistake(finding.kind),
            None => Symptom::Message(self.kind, gist(&self.message)),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Symptom {
    /// One mistake can end in a fault, a loop or a wrong number, depending on what lies in memory.
    Mistake(Mistake),
    Message(Kind, String),
}

/// The line that says what is wrong, without the numbers, names and paths that differ between programs.
fn gist(message: &str) -> String {
    let is_heading = |line: &&str| {
        let line = line.to_lowercase();
        !line.starts_with(char::is_whitespace)
            && (line.contains("error") || line.contains("exception"))
    };
    let lines = Vec::from_iter(message.lines().filter(|line| !line.trim().is_empty()));
    let line = match &lines[lines.iter().position(is_heading).unwrap_or(0)..] {
        [heading, next, ..] if heading.trim_end().ends_with(':') => format!("{heading} {next}"),
        rest => rest.first().copied().unwrap_or_default().to_owned(),
    };
    let pieces = line.split(['\'', '"', '`']).enumerate();
    let is_name = |(position, piece): &(usize, &str)| {
        position % 2 == 1 && piece.contains(char::is_alphanumeric)
    };
    let words =
        pieces.filter(|piece| !is_name(piece)).flat_map(|(_, piece)| piece.split_whitespace());
    let is_particular =
        |word: &&str| word.contains(|it: char| it.is_ascii_digit()) || word.contains(".spl");
    Vec::from_iter(words.filter(|word| !is_particular(word))).join(" ")
}

#[cfg(test)]
mod tests {
    use super::gist;

    #[test]
    fn messages_that_differ_only_in_their_particulars_have_one_gist() {
        let traceback = |name, line| {
            format!(
                "Traceback:\n  raise KeyError(x)\nKeyError: '{name}' on line {line} of {name}.spl"
            )
        };
        assert_eq!(gist(&traceback("sum", 3)), "KeyError: on line of");
        assert_eq!(gist(&traceback("sum", 3)), gist(&traceback("total", 12)));
        assert_ne!(gist("Error:\n\nunknown name"), gist("Error:\n\nwrong type"));
        assert_ne!(gist("error: unexpected `%`"), gist("error: unexpected `<=`"));
    }
}
