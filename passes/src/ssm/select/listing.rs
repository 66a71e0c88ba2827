//! The lines so far, and the labels that they may use.

use nanopass::{Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::ssm::{Instruction, Line, Opcode, Operand, Register};

/// How many characters of a name or a message are kept in its label.
const LONGEST_LABEL: usize = 48;

#[derive(Default)]
pub(crate) struct Listing {
    lines: Vec<Line>,
    /// Every label that has been given out, with the last number that was put after it.
    taken: FxHashMap<Symbol, u32>,
    /// The source of the instructions that are emitted next.
    pub span: Span,
}

impl Listing {
    pub(crate) fn emit(&mut self, opcode: Opcode, operands: &[Operand]) {
        self.lines.push(Line::Instruction(Instruction::new(opcode, operands, self.span)));
    }

    /// See [`Instruction::frame_words`]. It is for the call that has just been emitted.
    pub(crate) fn note_frame(&mut self, words: i32) {
        if let Some(Line::Instruction(call)) = self.lines.last_mut() {
            *call = call.with_frame_words(words);
        }
    }

    pub(crate) fn label(&mut self, label: Symbol) {
        self.lines.push(Line::Label(label));
    }

    /// Starts a routine.
    pub(crate) fn routine(&mut self, label: Symbol) {
        self.span = Span::NONE;
        self.lines.extend([Line::Blank, Line::Label(label)]);
    }

    /// A new label that looks as much like `text` as every assembler allows.
    pub(crate) fn fresh_label(&mut self, text: &str) -> Symbol {
        let stem = Symbol::from(portable(text));
        let mut label = stem;
        while self.taken.contains_key(&label) {
            let number = self.taken.entry(stem).or_default();
            *number += 1;
            label = format!("{stem}_{number}").into();
        }
        self.taken.insert(label, 0);
        label
    }

    /// How many lines there are.
    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn finish(self) -> Vec<Line> {
        self.lines
    }
}

/// Joins the words of `text` with underscores.
fn portable(text: &str) -> String {
    let words = text.split(|next: char| !next.is_ascii_alphanumeric() && next != '_');
    let mut label = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    label.truncate(LONGEST_LABEL);
    let starts_well = label.starts_with(|first: char| !first.is_ascii_digit());
    if starts_well && Register::from_name(&label).is_none() { label } else { format!("_{label}") }
}
