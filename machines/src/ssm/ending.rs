//! The ways a run can end.

use std::{fmt, io};

use splc_irs::SsmVersion;

use super::console::notice;

/// The result of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The instructions executed, including the one that halted or faulted.
    pub steps: u64,
    /// Why the run ended.
    pub ending: Ending,
}

/// Why a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program halted normally.
    Halted,
    /// The program went wrong.
    Fault(Fault),
    /// The program used all the steps it was allowed.
    StepLimit,
    /// The output could not be written, for this reason.
    OutputClosed(io::ErrorKind),
}

impl Ending {
    /// What the Java machine writes last to its standard output.
    pub fn java_trailer(&self) -> &'static str {
        if *self == Ending::Halted { "\nmachine halted\n" } else { "" }
    }

    /// The same for any version of the Java machine.
    pub fn java_trailer_on(&self, version: SsmVersion) -> String {
        if *self == Ending::Halted { notice("machine halted", version) } else { String::new() }
    }

    /// The status with which the Java machine exits.
    pub fn java_exit_code(&self) -> u8 {
        match self {
            Ending::Halted | Ending::StepLimit => 0,
            Ending::Fault(_) | Ending::OutputClosed(_) => 1,
        }
    }
}

/// Something a program did wrong, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The address of the instruction at fault; for a reported fault, that of its trap.
    pub pc: i32,
    /// What went wrong.
    pub kind: FaultKind,
}

/// What a program did wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// It used this address, which is outside memory.
    BadAddress(i32),
    /// It used the stack at this address, which is past the end of memory.
    StackExhausted(i32),
    /// It allocated the word at this address, which is past the end of memory.
    HeapExhausted(i32),
    /// It used a register with this number.
    BadRegister(i32),
    /// It executed this word, which is not an opcode.
    IllegalInstruction(i32),
    /// It executed `div` or `mod` with a zero divisor.
    DivisionByZero,
    /// It asked for input when none was left.
    EndOfInput,
    /// It could not use its input or one of its files, for this reason.
    Io(String),
    /// It reported a fault of its own, with this message, through the private trap.
    Reported(String),
    /// It was within its rights to use this address, but the host would not supply the memory.
    MemoryRefused(i32),
    /// It made the mistake that this sentence of the sanitizer's describes.
    Mistake(String),
}

impl FaultKind {
    /// Whether a run in [`Dialect::Java`](super::Dialect::Java) has itself written this fault to
    /// the error stream. On any other fault the Java machine dies with a stack trace.
    pub fn has_java_message(&self) -> bool {
        use FaultKind::*;
        matches!(self, BadAddress(_) | StackExhausted(_) | HeapExhausted(_) | BadRegister(_))
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadAddress(address) => write!(f, "bad address: {address} is outside memory"),
            Self::StackExhausted(address) => {
                write!(f, "stack exhausted: it reached address {address}, past the end of memory")
            }
            Self::HeapExhausted(address) => {
                write!(f, "heap exhausted: it reached address {address}, past the end of memory")
            }
            Self::BadRegister(number) => write!(f, "there is no register {number}"),
            Self::IllegalInstruction(word) => {
                write!(f, "illegal instruction: {word} is not an opcode")
            }
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::EndOfInput => f.write_str("the program reads past the end of its input"),
            Self::MemoryRefused(address) => {
                write!(f, "the system would not supply the memory up to address {address}")
            }
            Self::Io(message) | Self::Reported(message) | Self::Mistake(message) => {
                f.write_str(message)
            }
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            // The program's own message is meant for its user, who never sees addresses.
            FaultKind::Reported(_) => self.kind.fmt(f),
            _ => write!(f, "{} (PC = {})", self.kind, self.pc),
        }
    }
}

impl std::error::Error for Fault {}

/// An ending on its way out of an instruction. It is boxed to keep the usual result in a register.
pub(super) type Stop = Box<Ending>;

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Box::new(Ending::OutputClosed(error.kind()))
    }
}
