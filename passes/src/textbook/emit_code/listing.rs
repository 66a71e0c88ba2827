//! The code so far, with its comments.

use crate::ssm::Listing;
use nanopass::{Span, Symbol};
use splc_irs::ssm::{Instruction, Line, Opcode, Operand, Register};
use std::collections::BTreeMap;
use std::fmt::Display;

/// The column at which comments start.
const COMMENT_COLUMN: usize = 24;

#[derive(Default)]
pub(super) struct Code {
    listing: Listing,
    /// What is written after a line, by the position of that line.
    remarks: BTreeMap<usize, String>,
    /// The last line, if it is an instruction.
    last: Option<Instruction>,
    address: i32,
}

impl Code {
    /// Adds an instruction that has no operand.
    pub(super) fn emit(&mut self, opcode: Opcode) -> &mut Code {
        self.add(opcode, &[])
    }

    pub(super) fn emit_with(&mut self, opcode: Opcode, operand: impl Into<Operand>) -> &mut Code {
        self.add(opcode, &[operand.into()])
    }

    /// Puts a comment beside the last instruction.
    pub(super) fn comment(&mut self, text: impl Display) -> &mut Code {
        let width = self.last.map_or(0, |last| Line::Instruction(last).to_string().len());
        let gap = " ".repeat(COMMENT_COLUMN.saturating_sub(width).max(1));
        self.remark(&format!("{gap}; {}", harmless(text)))
    }

    /// Has the last instruction put a coloured name on a word of the stack, in the Java window.
    pub(super) fn annote(&mut self, base: Register, offset: i32, colour: &str, text: impl Display) {
        self.remark(&format!(
            "\n    annote {base} {offset} {offset} {colour} \"{}\"",
            harmless(text)
        ));
    }

    pub(super) fn label(&mut self, label: Symbol) {
        self.listing.label(label);
        self.last = None;
    }

    /// Starts a routine, which comes from `span`.
    pub(super) fn routine(&mut self, label: Symbol, span: Span) {
        self.listing.routine(label);
        self.listing.span = span;
    }

    /// Says where the next instructions come from, if that is known. Gives where the last did.
    pub(super) fn enter(&mut self, span: Span) -> Span {
        let outer = self.listing.span;
        self.listing.span = span.or(outer);
        outer
    }

    pub(super) fn fresh_label(&mut self, text: &str) -> Symbol {
        self.listing.fresh_label(text)
    }

    /// The address of the next instruction.
    pub(super) fn address(&self) -> i32 {
        self.address
    }

    /// Whether the next instruction could not be reached.
    pub(super) fn has_returned(&self) -> bool {
        self.last.is_some_and(|last| last.opcode == Opcode::Ret)
    }

    pub(super) fn finish(self) -> (Vec<Line>, BTreeMap<usize, String>) {
        (self.listing.finish(), self.remarks)
    }

    fn add(&mut self, opcode: Opcode, operands: &[Operand]) -> &mut Code {
        self.listing.emit(opcode, operands);
        self.last = Some(Instruction::new(opcode, operands, Span::NONE));
        self.address += opcode.size() as i32;
        self
    }

    fn remark(&mut self, text: &str) -> &mut Code {
        self.remarks.entry(self.listing.len() - 1).or_default().push_str(text);
        self
    }
}

/// The text, without anything that could end a comment or a quotation.
fn harmless(text: impl Display) -> String {
    let is_safe = |it: char| it.is_alphanumeric() || it.is_ascii() && !it.is_control();
    text.to_string().replace(|it| !is_safe(it) || it == '"' || it == '\\', "?")
}
