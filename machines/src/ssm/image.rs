//! An assembled program.

use super::AssemblyWarning;

/// The words of a program, and what is known of their source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub(super) code: Vec<i32>,
    /// The source line of every word but the appended `halt`.
    pub(super) lines: Vec<u32>,
    pub(super) labels: Vec<Label>,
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
        self.lines.get(usize::try_from(address).ok()?).copied()
    }

    /// The last label at or before `address`, if that address is in the code.
    pub fn label_before(&self, address: i32) -> Option<&Label> {
        if usize::try_from(address).ok()? >= self.code.len() {
            return None;
        }
        self.labels[..self.labels.partition_point(|label| label.address <= address)].last()
    }
}
