use super::line::check_labels;
use super::parse::Reader;
use super::{Assembly, Footprint, Line, Operand};
use crate::ORIGIN;
use nanopass::{Diagnostic, FileId, Grammar, Ir, IrInfo};
use std::fmt;

/// Code whose operands may still depend on where the data is, and so on the size of the code.
///
/// Memory holds, in this order: the code, the word at [`Program::HEAP_SIZE`], the statics, the
/// heap and the stack. The stack is last, so that its overflow is a bad address.
#[derive(Clone, Debug)]
pub struct Program {
    /// How many words the machine has.
    pub memory: u32,
    /// How many words the statics take.
    pub statics: u32,
    /// The code, which runs from its first instruction.
    pub lines: Vec<Line>,
}

impl Program {
    /// The address of the word that says how long the heap is.
    pub const HEAP_SIZE: i32 = ORIGIN - 1;

    /// With this much memory or more, a check that fails leaves a trace on the stack for
    /// [`Assembly::locate`]. That takes two words of code for each check.
    pub const TRACING_MEMORY: u32 = 1 << 16;

    /// The shift (see [`Operand`]) in a machine with so much memory that the data can stand where
    /// the program sees it. In any other the data follows the code at once.
    ///
    /// It is not 0 but -1, because `stmh 2` gives the address of the *second* word of a cell.
    pub fn fixed_shift(memory: u32) -> Option<i32> {
        (memory / 4 >= ORIGIN.cast_unsigned()).then_some(-1)
    }

    /// How much memory it takes before it runs.
    pub fn footprint(&self) -> Footprint {
        Footprint::of(self.memory, self.statics, &self.lines)
    }

    /// The same code with numbers for operands, whether it fits the memory or not.
    pub fn into_assembly(mut self) -> Assembly {
        let after_code = || (self.footprint().code as i32).wrapping_sub(Program::HEAP_SIZE);
        let shift = Program::fixed_shift(self.memory).unwrap_or_else(after_code);
        for line in &mut self.lines {
            let Line::Instruction(instruction) = line else { continue };
            instruction.operands = instruction.operands.map(|operand| match operand {
                Operand::PlusShift(number) => Operand::Number(number.wrapping_add(shift)),
                Operand::MinusShift(number) => Operand::Number(number.wrapping_sub(shift)),
                _ => operand,
            });
        }
        let Program { memory, statics, lines } = self;
        Assembly { memory, statics, lines, remarks: Default::default() }
    }
}

impl Ir for Program {
    const INFO: &'static IrInfo = &IrInfo {
        name: "ssm",
        description: "Instructions of the Simple Stack Machine, before the data has a place.",
        parent: None,
        grammar: Grammar::Text(
            "\
Program = ; memory words:u32 ; statics words:u32 Line...
Line = label:
Line = mnemonic Operand...
Operand = number:i32
Operand = register
Operand = label
Operand = number:i32+shift
Operand = number:i32-shift",
        ),
    };

    fn parse(text: &str, file: FileId) -> Result<Program, Diagnostic> {
        let mut reader = Reader::new(text, file);
        let (memory, statics) = (reader.setting("memory")?, reader.setting("statics")?);
        Ok(Program { memory, statics, lines: reader.listing()? })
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

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::assembly::print(f, self.memory, self.statics, &self.lines)
    }
}
