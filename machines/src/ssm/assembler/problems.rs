//! The assembler's errors and warnings, in our words and in the Java machine's.

use std::fmt;
use std::ops::Range;

use nanopass::nearest;
use splc_irs::SsmVersion;
use splc_irs::ssm::{Opcode, Register};

use crate::ssm::console::notice;

/// A mistake that prevents assembly. It displays as its message, without the place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AssemblyError {
    /// What is wrong.
    pub kind: AssemblyErrorKind,
    /// The bytes of the source at fault.
    pub span: Range<usize>,
    /// Their line, counted from 1.
    pub line: u32,
}

/// The kinds of [`AssemblyError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AssemblyErrorKind {
    /// The first word is not a mnemonic.
    UnknownInstruction {
        /// That word.
        mnemonic: String,
        /// The words after it.
        operands: Vec<String>,
    },
    /// An instruction has too few operands.
    MissingOperands {
        /// The instruction, in lower case.
        mnemonic: &'static str,
        /// How many it takes.
        expected: usize,
        /// How many it has.
        found: usize,
    },
    /// This character has no meaning in an instruction.
    UnexpectedCharacter(char),
    /// A line starts with something that is not a word.
    ExpectedLabelOrInstruction,
    /// An `annote` comes before the first instruction.
    AnnoteFirst,
    /// An operand is `""`.
    EmptyOperand,
    /// An operand uses this name, which no line defines.
    UndefinedLabel(String),
    /// An operand uses this label, which no instruction follows.
    DanglingLabel(String),
}

impl fmt::Display for AssemblyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use AssemblyErrorKind::*;
        match &self.kind {
            UnknownInstruction { mnemonic, .. } => {
                write!(f, "unknown instruction `{}`", mnemonic.escape_debug())?;
                let known = Opcode::ALL.iter().map(|opcode| opcode.mnemonic());
                match (pasted(mnemonic), nearest(&mnemonic.to_lowercase(), known)) {
                    ("", Some((meant, 1))) => write!(f, "; did you mean `{meant}`?"),
                    (hint, _) => f.write_str(hint),
                }
            }
            MissingOperands { mnemonic, expected: 1, .. } => {
                write!(f, "`{mnemonic}` needs an operand")
            }
            MissingOperands { mnemonic, expected, found } => {
                write!(f, "`{mnemonic}` needs {expected} operands, but has {found}")
            }
            UnexpectedCharacter(character @ ('\'' | '\\')) => write!(f, "unexpected `{character}`"),
            UnexpectedCharacter(character) => {
                write!(f, "unexpected `{}`", character.escape_debug())
            }
            ExpectedLabelOrInstruction => f.write_str("expected a label or an instruction"),
            AnnoteFirst => f.write_str("`annote` cannot come before the first instruction"),
            EmptyOperand => f.write_str("an operand cannot be empty"),
            UndefinedLabel(name) => {
                write!(f, "undefined label `{}`{}", name.escape_debug(), hint(name))
            }
            DanglingLabel(name) => {
                write!(f, "label `{name}` is undefined, because no instruction follows it")
            }
        }
    }
}

impl std::error::Error for AssemblyError {}

/// Explains the usual reasons for writing a label by accident.
fn hint(name: &str) -> &'static str {
    let upper = name.to_ascii_uppercase();
    if Register::from_name(&upper).is_some() {
        "; registers are written in capitals"
    } else if upper.trim_start_matches('-').starts_with("0X") {
        "; write numbers in decimal"
    } else {
        pasted(name)
    }
}

/// Names a character that comes from pasting out of a PDF.
fn pasted(word: &str) -> &'static str {
    let name = |character| match character {
        '\u{a0}' | '\u{202f}' => Some("; it has a no-break space, so write an ordinary one"),
        '“' | '”' | '„' | '‘' | '’' => Some("; it has a curly quote"),
        '−' | '–' | '—' => Some("; it has a dash, so write a minus sign, `-`"),
        _ => None,
    };
    word.chars().find_map(name).unwrap_or("")
}

/// What the Java machine prints on its standard output for these errors, before exiting with 1.
pub fn java_report(errors: &[AssemblyError]) -> String {
    java_report_on(errors, SsmVersion::default())
}

/// The same for any version of the Java machine.
pub fn java_report_on(errors: &[AssemblyError], version: SsmVersion) -> String {
    use AssemblyErrorKind::*;
    let mut report = String::new();
    let mut unresolved = Vec::new();
    for error in errors {
        let message = match &error.kind {
            UndefinedLabel(name) | DanglingLabel(name) => {
                unresolved.push(name.as_str());
                continue;
            }
            UnknownInstruction { mnemonic, operands } => {
                let words = [std::slice::from_ref(mnemonic), operands].concat();
                format!("unknown instruction: [{}]", words.join(", "))
            }
            MissingOperands { mnemonic, .. } => format!("not enough arguments for {mnemonic}"),
            UnexpectedCharacter(character) => format!("did not expect `{character}'"),
            ExpectedLabelOrInstruction => "expected label or instruction".into(),
            AnnoteFirst => "cannot add meta at start of code (currently)".into(),
            EmptyOperand => error.to_string(),
        };
        report += &notice(&format!("Line {}: {message}", error.line), version);
    }
    if !unresolved.is_empty() {
        report += &notice(&format!("unresolved labels [{}]", unresolved.join(", ")), version);
    }
    report
}

/// A likely mistake that the Java machine passes over in silence. It displays as its message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AssemblyWarning {
    /// What is suspect.
    pub kind: AssemblyWarningKind,
    /// The bytes of the source that are ignored.
    pub span: Range<usize>,
    /// Their line, counted from 1.
    pub line: u32,
}

/// The kinds of [`AssemblyWarning`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AssemblyWarningKind {
    /// A label is defined again.
    DuplicateLabel {
        /// The label.
        name: String,
        /// The line of the definition that counts.
        first_line: u32,
    },
    /// A label has this name, which is a register's.
    RegisterAsLabel(String),
    /// The instruction with this mnemonic has too many operands.
    SurplusOperands(&'static str),
}

impl fmt::Display for AssemblyWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use AssemblyWarningKind::*;
        match &self.kind {
            DuplicateLabel { name, first_line } => {
                write!(f, "duplicate label `{name}` is ignored; line {first_line} defines it")
            }
            RegisterAsLabel(name) => write!(f, "label `{name}` is ignored; it names a register"),
            SurplusOperands(mnemonic) => write!(f, "surplus operands of `{mnemonic}` are ignored"),
        }
    }
}
