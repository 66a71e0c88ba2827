//! The lines of a listing.

use super::{Opcode, Register};
use nanopass::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashSet;
use std::fmt;

/// One line of text.
#[derive(Clone, Copy, Debug)]
pub enum Line {
    /// The gap between two routines.
    Blank,
    /// A name for the next instruction.
    Label(Symbol),
    /// An instruction.
    Instruction(Instruction),
}

/// An opcode with its operands.
#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    /// What it does.
    pub opcode: Opcode,
    /// The operands. Those that the opcode does not take are zero, apart from the
    /// [`frame_words`](Instruction::frame_words) of a call.
    pub operands: [Operand; 2],
    /// The source that it comes from.
    pub span: Span,
}

/// An operand.
///
/// A program sees its data at addresses from [`ORIGIN`](crate::ORIGIN) up, wherever that really is.
/// The *shift* is what has to be added to such an address to reach the word in the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A number.
    Number(i32),
    /// A register.
    Register(Register),
    /// The address of an instruction, or the distance to it.
    Label(Symbol),
    /// A number plus the shift. It prints as `1+shift`.
    PlusShift(i32),
    /// A number minus the shift. It prints as `1-shift`.
    MinusShift(i32),
}

impl Instruction {
    /// An instruction with as many operands as `opcode` takes.
    pub fn new(opcode: Opcode, given: &[Operand], span: Span) -> Instruction {
        assert_eq!(given.len(), opcode.operand_count(), "the operands of `{opcode}`");
        let operand = |index: usize| given.get(index).copied().unwrap_or(Operand::Number(0));
        Instruction { opcode, operands: [operand(0), operand(1)], span }
    }

    /// For a call, how far above the caller's own return address it pushes the new one, if that is
    /// known. Like the span, it is no part of the text.
    pub fn frame_words(&self) -> Option<usize> {
        match (self.opcode, self.operands[1]) {
            (Opcode::Bsr | Opcode::Jsr, Operand::Number(words @ 1..)) => Some(words as usize),
            _ => None,
        }
    }

    /// Sets [`Self::frame_words`], if this is a call.
    pub fn with_frame_words(mut self, words: i32) -> Instruction {
        if matches!(self.opcode, Opcode::Bsr | Opcode::Jsr) {
            self.operands[1] = words.into();
        }
        self
    }
}

impl Line {
    /// The instruction, if it is one.
    pub fn instruction(&self) -> Option<&Instruction> {
        match self {
            Line::Instruction(instruction) => Some(instruction),
            _ => None,
        }
    }

    /// The label, if it is one.
    pub fn label(&self) -> Option<Symbol> {
        match *self {
            Line::Label(label) => Some(label),
            _ => None,
        }
    }

    /// How many words of code it makes.
    pub fn size(&self) -> usize {
        self.instruction().map_or(0, |instruction| instruction.opcode.size())
    }
}

impl Operand {
    /// The label, if it is one.
    pub fn label(self) -> Option<Symbol> {
        match self {
            Operand::Label(label) => Some(label),
            _ => None,
        }
    }
}

impl From<i32> for Operand {
    fn from(number: i32) -> Operand {
        Operand::Number(number)
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl From<Symbol> for Operand {
    fn from(label: Symbol) -> Operand {
        Operand::Label(label)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Line::Blank => Ok(()),
            Line::Label(label) => write!(f, "{label}:"),
            Line::Instruction(Instruction { opcode, operands, .. }) => {
                write!(f, "    {opcode}")?;
                operands[..opcode.operand_count()].iter().try_for_each(|each| write!(f, " {each}"))
            }
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Number(number) => number.fmt(f),
            Operand::Register(register) => register.fmt(f),
            Operand::Label(label) => label.fmt(f),
            Operand::PlusShift(number) => write!(f, "{number}+shift"),
            Operand::MinusShift(number) => write!(f, "{number}-shift"),
        }
    }
}

/// Checks that labels mean the same to every assembler: each is a plain word but no register, has
/// one definition, and has an instruction after it.
pub(super) fn check_labels(lines: &[Line]) -> Result<(), Diagnostic> {
    let complain = |span, label: Symbol, what| {
        Err(Diagnostic::error(span, format!("the label `{label}` {what}")))
    };
    let end = lines.iter().rposition(|line| line.instruction().is_some());
    let mut defined = FxHashSet::default();
    for (position, line) in lines.iter().enumerate() {
        match *line {
            Line::Label(label) if !is_portable(label.as_str()) => {
                return complain(Span::NONE, label, "is not a plain word, or is a register");
            }
            Line::Label(label) if !defined.insert(label) => {
                return complain(Span::NONE, label, "is defined twice");
            }
            Line::Label(label) if Some(position) > end => {
                return complain(Span::NONE, label, "has no instruction after it");
            }
            _ => {}
        }
    }
    for instruction in lines.iter().filter_map(Line::instruction) {
        for operand in instruction.operands {
            if let Operand::Label(label) = operand
                && !defined.contains(&label)
            {
                return complain(instruction.span, label, "is not defined");
            }
        }
    }
    Ok(())
}

fn is_portable(label: &str) -> bool {
    label.starts_with(|first: char| !first.is_ascii_digit())
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && Register::from_name(label).is_none()
}
