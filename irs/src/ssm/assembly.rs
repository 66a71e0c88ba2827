use super::line::check_labels;
use super::{Line, Opcode, Operand, Program};
use crate::HostCall;
use nanopass::{Diagnostic, FileId, Grammar, Ir, IrInfo, Span};
use std::collections::BTreeMap;
use std::fmt;

/// The last IR. Its text is a `.ssm` file, which starts with the comment `; memory WORDS`.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub(super) memory: u32,
    pub(super) statics: u32,
    pub(super) lines: Vec<Line>,
    /// Like spans, these are no part of the IR's text.
    pub(super) remarks: BTreeMap<usize, String>,
}

/// How the words of a machine are used before a program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// The instructions, and the `halt` that the assembler adds.
    pub code: u64,
    /// Globals and constant data.
    pub statics: u64,
    /// What is left for the heap and the stack.
    pub free: u64,
}

/// The lines of text that come before the first [`Line`].
const HEADER_LINES: usize = 2;

impl Assembly {
    /// How many words the machine must have.
    pub fn memory(&self) -> u32 {
        self.memory
    }

    /// The code.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// Whether it makes a host call that the Java machine does not have.
    pub fn needs_private_traps(&self) -> bool {
        let instructions = self.lines.iter().filter_map(Line::instruction);
        instructions.filter(|instruction| instruction.opcode == Opcode::Trap).any(|trap| {
            let mut private = HostCall::ALL.iter().filter(|call| call.is_private());
            private.any(|call| trap.operands[0] == call.private_trap().into())
        })
    }

    /// How much memory it takes before it runs.
    pub fn footprint(&self) -> Footprint {
        Footprint::of(self.memory, self.statics, &self.lines)
    }

    /// The same code, with text to write after the lines at these positions: comments, and `annote`s
    /// on lines of their own.
    pub fn with_remarks(self, remarks: BTreeMap<usize, String>) -> Assembly {
        Assembly { remarks, ..self }
    }

    /// For each line of the text, what a `.ssm` file has after it.
    pub fn line_remarks(&self) -> impl Iterator<Item = &str> {
        let remark = |position| self.remarks.get(&position).map_or("", String::as_str);
        [""; HEADER_LINES].into_iter().chain((0..self.lines.len()).map(remark))
    }

    /// For each line of the text, the source that it comes from, or [`Span::NONE`].
    pub fn line_spans(&self) -> impl Iterator<Item = Span> {
        let span = |line: &Line| line.instruction().map_or(Span::NONE, |each| each.span);
        [Span::NONE; HEADER_LINES].into_iter().chain(self.lines.iter().map(span))
    }
}

impl Footprint {
    pub(super) fn of(memory: u32, statics: u32, lines: &[Line]) -> Footprint {
        let code = (lines.iter().map(Line::size).sum::<usize>() + Opcode::Halt.size()) as u64;
        let statics = u64::from(statics);
        let heap_size_at =
            Program::fixed_shift(memory).map_or(code, |shift| (Program::HEAP_SIZE + shift) as u64);
        let free = u64::from(memory).saturating_sub(heap_size_at + 1 + statics);
        Footprint { code, statics, free: if code <= heap_size_at { free } else { 0 } }
    }
}

impl Ir for Assembly {
    const INFO: &'static IrInfo = &IrInfo {
        name: "assembly",
        description: "The text that an assembler for the Simple Stack Machine reads.",
        parent: Some(Program::INFO),
        grammar: Grammar::Text(
            "\
Program = ; memory words:u32 ; statics words:u32 Line...
Line = label:
Line = mnemonic Operand...
Operand = number:i32
Operand = register
Operand = label",
        ),
    };

    fn parse(text: &str, file: FileId) -> Result<Assembly, Diagnostic> {
        let Program { memory, statics, lines } = Program::parse(text, file)?;
        let is_shifted =
            |operand| matches!(operand, Operand::PlusShift(_) | Operand::MinusShift(_));
        let mut instructions = lines.iter().filter_map(Line::instruction);
        match instructions.find(|each| each.operands.into_iter().any(is_shifted)) {
            Some(found) => Err(Diagnostic::error(found.span, "an assembler knows no `shift`")),
            None => Ok(Assembly { memory, statics, lines, remarks: BTreeMap::new() }),
        }
    }

    fn size(&self) -> usize {
        self.lines.iter().filter_map(Line::instruction).count()
    }

    fn outline(&self) -> Vec<nanopass::Section> {
        super::outline::outline(self.memory, self.statics, &self.lines)
    }

    fn verify(&self) -> Result<(), Diagnostic> {
        check_labels(&self.lines)
    }
}

impl fmt::Display for Assembly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, self.memory, self.statics, &self.lines)
    }
}

pub(super) fn print(
    f: &mut fmt::Formatter<'_>,
    memory: u32,
    statics: u32,
    lines: &[Line],
) -> fmt::Result {
    write!(f, "; memory {memory}\n; statics {statics}")?;
    lines.iter().try_for_each(|line| write!(f, "\n{line}"))
}
