//! What can be told of the code before it runs.

use std::collections::BTreeSet;

use splc_irs::ssm::Opcode;

use crate::ssm::functions::reach;
use crate::ssm::{Functions, Image, Instruction};

pub(super) struct Code<'a> {
    words: Vec<CodeWord>,
    /// What holds of every other address.
    outside: CodeWord,
    pub(super) functions: Functions<'a>,
    /// Whether the program has stored anything among its instructions.
    pub(super) is_patched: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct CodeWord {
    /// The instruction that starts here.
    pub(super) instruction: Option<Instruction>,
    /// Whether that is `ldc` of a label.
    pub(super) pushes_label: bool,
    /// Whether some `ldc` names it.
    pub(super) is_named: bool,
    /// Whether some `bsr` goes to it.
    pub(super) is_called: bool,
    /// Whether it can run without a computed jump.
    pub(super) is_reachable: bool,
}

impl<'a> Code<'a> {
    pub(super) fn of(image: &'a Image) -> Self {
        let mut words = vec![CodeWord::default(); image.code().len()];
        let reached = reach(image, &BTreeSet::from([0]));
        for (address, instruction) in image.instructions() {
            let at = address as usize;
            let pushes_label =
                instruction.opcode == Opcode::Ldc && image.has_label_operand(address);
            (words[at].instruction, words[at].pushes_label) = (Some(instruction), pushes_label);
            for word in &mut words[at..at + instruction.opcode.size()] {
                word.is_reachable = reached[at].is_some();
            }
            let target = instruction.target(address).unwrap_or(instruction.operands[0]);
            if let Some(target) = words.get_mut(target.cast_unsigned() as usize) {
                target.is_named |= pushes_label;
                target.is_called |= instruction.opcode == Opcode::Bsr;
            }
        }
        Code {
            words,
            outside: CodeWord::default(),
            functions: Functions::of(image),
            is_patched: false,
        }
    }

    /// The address of the `halt` that the assembler appends.
    #[inline]
    pub(super) fn end(&self) -> i32 {
        self.words.len() as i32 - 1
    }

    #[inline]
    pub(super) fn at(&self, address: i32) -> &CodeWord {
        self.words.get(address.cast_unsigned() as usize).unwrap_or(&self.outside)
    }

    pub(super) fn opcode_at(&self, address: i32) -> Option<Opcode> {
        self.at(address).instruction.map(|instruction| instruction.opcode)
    }

    /// Whether a word only holds a place, as programs do for want of a way to write data.
    pub(super) fn is_filler(&self, address: i32) -> bool {
        match self.opcode_at(address) {
            Some(Opcode::Halt) => address == self.end() || !self.at(address).is_reachable,
            opcode => opcode == Some(Opcode::Nop),
        }
    }
}
