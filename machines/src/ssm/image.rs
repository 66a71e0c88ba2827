//! An assembled program.

use splc_irs::ssm::Register;

use super::{AssemblyWarning, Instruction};

/// The words of a program, and what is known of their source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub(super) code: Vec<i32>,
    /// The source line of every word but the appended `halt`, or 0 if it has none.
    pub(super) lines: Vec<u32>,
    pub(super) labels: Vec<Label>,
    /// The addresses of the operands that were written as labels, in order.
    pub(super) label_operands: Vec<i32>,
    /// The addresses of the labels that follow an empty line.
    pub(super) paragraphs: Vec<i32>,
    pub(super) annotations: Vec<Annotation>,
    pub(super) warnings: Vec<AssemblyWarning>,
    pub(super) requested_memory: Option<usize>,
}

/// A name for the address of an instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The name, without its colon.
    pub name: String,
    /// The address of the instruction.
    pub address: i32,
}

/// An `annote`: once the instruction before it has run, it describes a few words of memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Annotation {
    /// The address that follows that instruction.
    pub(super) address: i32,
    pub(super) register: Register,
    /// The first and last of the words, as distances from where the register points.
    pub(super) offsets: [i32; 2],
    pub(super) text: String,
}

impl Image {
    /// The words that are loaded at address 0, including the `halt` that the assembler appends.
    pub fn code(&self) -> &[i32] {
        &self.code
    }

    /// The labels in effect, in order of address.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The likely mistakes that did not prevent assembly, in order of line.
    pub fn warnings(&self) -> &[AssemblyWarning] {
        &self.warnings
    }

    /// The words of memory that a first line `; memory N` asks for.
    pub fn requested_memory(&self) -> Option<usize> {
        self.requested_memory
    }

    /// The source line, counted from 1, of the instruction that covers `address`.
    pub fn line_at(&self, address: i32) -> Option<u32> {
        self.lines.get(usize::try_from(address).ok()?).copied().filter(|&line| line > 0)
    }

    /// The same code with other lines, such as those of the program that it was compiled from.
    pub fn with_lines(mut self, new_line: impl Fn(u32) -> Option<u32>) -> Image {
        self.lines.iter_mut().for_each(|line| *line = new_line(*line).unwrap_or(0));
        self
    }

    /// The last label at or before `address`, if that address is in the code.
    pub fn label_before(&self, address: i32) -> Option<&Label> {
        if usize::try_from(address).ok()? >= self.code.len() {
            return None;
        }
        self.labels[..self.labels.partition_point(|label| label.address <= address)].last()
    }

    /// The instructions with their addresses, ending with the appended `halt`.
    pub fn instructions(&self) -> impl Iterator<Item = (i32, Instruction)> {
        let at = |address| Some((address, Instruction::decode(&self.code, address)?));
        std::iter::successors(at(0), move |&(address, found)| at(found.following(address)))
    }

    /// `address` as a distance from the label before it, such as `loop+4`.
    pub fn place(&self, address: i32) -> Option<String> {
        self.label_before(address).map(|label| match address - label.address {
            0 => label.name.clone(),
            distance => format!("{}+{distance}", label.name),
        })
    }

    /// The text of `instruction`, with a label if the source has one at `address`.
    pub fn show(&self, address: i32, instruction: Instruction) -> String {
        let target = instruction.target(address).unwrap_or(instruction.operands[0]);
        match self.label_at(target) {
            Some(label) if self.has_label_operand(address) && instruction.opcode.size() == 2 => {
                format!("{} {label}", instruction.opcode)
            }
            _ => instruction.to_string(),
        }
    }

    /// The first label of `address` itself.
    pub(super) fn label_at(&self, address: i32) -> Option<&str> {
        let label =
            self.labels.get(self.labels.partition_point(|label| label.address < address))?;
        (label.address == address).then_some(&label.name)
    }

    /// Whether the first operand of the instruction at `address` was written as a label.
    pub(super) fn has_label_operand(&self, address: i32) -> bool {
        self.label_operands.binary_search(&address.wrapping_add(1)).is_ok()
    }
}
