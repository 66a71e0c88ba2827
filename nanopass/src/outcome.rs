use std::fmt;

/// What a program is run with. The same input can be given to any number of runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// All of standard input.
    pub stdin: Vec<u8>,
    /// The command line, starting with the program's name.
    pub arguments: Vec<String>,
    /// When to give up. Each interpreter decides what a step is.
    pub max_steps: u64,
}

impl Input {
    /// No input and no arguments.
    pub fn with_budget(max_steps: u64) -> Input {
        Input { stdin: Vec::new(), arguments: Vec::new(), max_steps }
    }
}

/// Everything that can be observed of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// What the program printed.
    pub output: Vec<u8>,
    /// Why it stopped.
    pub ending: Ending,
}

/// Why a run stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It came to its end.
    Finished,
    /// It failed in a way that its language defines, with this message.
    Fault(String),
    /// It used up its steps, stack or memory, so the rest of its behaviour is unknown.
    Exhausted(String),
    /// It did something that has no meaning, such as reading an unbound variable.
    Stuck(String),
}

impl Outcome {
    /// Whether both could be runs of one program. A pass may change how much a program needs,
    /// so an exhausted run only has to agree as far as it got.
    pub fn agrees_with(&self, other: &Outcome) -> bool {
        let stops_short_of = |short: &Outcome, long: &Outcome| {
            matches!(short.ending, Ending::Exhausted(_)) && long.output.starts_with(&short.output)
        };
        let stuck = [self, other].iter().any(|run| matches!(run.ending, Ending::Stuck(_)));
        !stuck && (self == other || stops_short_of(self, other) || stops_short_of(other, self))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "prints {:?} and {}", String::from_utf8_lossy(&self.output), self.ending)
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Finished => write!(f, "finishes"),
            Ending::Fault(message) => write!(f, "faults: {message}"),
            Ending::Exhausted(message) => write!(f, "is cut short: {message}"),
            Ending::Stuck(message) => write!(f, "gets stuck: {message}"),
        }
    }
}
