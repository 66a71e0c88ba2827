//! Where values are: in registers, or on the shadow stack, where the collector may change them.

use super::Translator;
use super::memory::Region;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, StackSlot, StackSlotData, StackSlotKind};
use nanopass::{Diagnostic, Span};
use splc_irs::ssa::{Operand, Value};
use splc_irs::words::needs_pass;

/// The address of the first function, as in the interpreters. The others follow, one word apart.
pub(super) const FIRST_FUNCTION: i32 = 4096;

/// Where a value is to be found.
#[derive(Clone, Copy)]
pub(super) enum Location {
    /// Wherever Cranelift likes.
    Register(ir::Value),
    /// In this slot of the frame, until it is next needed.
    Saved(usize),
    /// In this slot of the frame, for the whole call.
    Resident(usize),
    /// On the machine's stack, for the whole call.
    Far(StackSlot, ir::Type),
}

impl<'a> Translator<'a, '_> {
    /// The collector sees the residents' slots before they are first written, so they are cleared.
    pub(super) fn place_lasting_values(&mut self) {
        for (slot, &value) in self.frame.residents.iter().enumerate() {
            let zero = self.word(0);
            self.store_slot(slot, zero);
            self.locations.insert(value, Location::Resident(slot));
        }
        for &value in &self.frame.far_values {
            let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3);
            self.locations
                .insert(value, Location::Far(self.builder.create_sized_stack_slot(slot), I32));
        }
    }

    pub(super) fn define(&mut self, value: Value, word: ir::Value) {
        match self.locations.get(value) {
            Some(&Location::Resident(slot)) => self.store_slot(slot, word),
            Some(&Location::Far(slot, _)) => {
                self.locations[value] = Location::Far(slot, self.builder.func.dfg.value_type(word));
                self.flags.remove(value);
                self.builder.ins().stack_store(I64, word, slot, 0);
            }
            _ => _ = self.locations.insert(value, Location::Register(word)),
        }
    }

    pub(super) fn read(&mut self, operand: Operand) -> Result<ir::Value, Diagnostic> {
        self.read_as(I32, operand)
    }

    pub(super) fn read_as(
        &mut self,
        kind: ir::Type,
        operand: Operand,
    ) -> Result<ir::Value, Diagnostic> {
        let value = self.read_any(operand)?;
        let is_right = self.builder.func.dfg.value_type(value) == kind;
        is_right.then_some(value).ok_or_else(|| needs_pass("unbox-reals", "doubles", Span::NONE))
    }

    /// A word or a double.
    pub(super) fn read_any(&mut self, operand: Operand) -> Result<ir::Value, Diagnostic> {
        Ok(match operand {
            Operand::Value(value) => self.value(value),
            Operand::Word(word) => self.word(word),
            Operand::Address(name) => self.word(FIRST_FUNCTION + self.unit.position(name)? as i32),
        })
    }

    pub(super) fn read_all(&mut self, operands: &[Operand]) -> Result<Vec<ir::Value>, Diagnostic> {
        operands.iter().map(|&operand| self.read(operand)).collect()
    }

    /// Something that is zero exactly if `operand` is.
    pub(super) fn condition(&mut self, operand: Operand) -> Result<ir::Value, Diagnostic> {
        self.flag(operand).map_or_else(|| self.read(operand), Ok)
    }

    /// The flag behind `operand`, if that is the result of a comparison.
    pub(super) fn flag(&self, operand: Operand) -> Option<ir::Value> {
        self.flags.get(operand.value()?).copied()
    }

    pub(super) fn word(&mut self, word: i32) -> ir::Value {
        self.builder.ins().iconst(I32, i64::from(word.cast_unsigned()))
    }

    pub(super) fn value(&mut self, value: Value) -> ir::Value {
        match self.locations[value] {
            Location::Register(word) => word,
            Location::Saved(slot) => {
                let word = self.load_slot(slot);
                self.locations[value] = Location::Register(word);
                word
            }
            Location::Resident(slot) => self.load_slot(slot),
            Location::Far(slot, kind) => self.builder.ins().stack_load(I64, kind, slot, 0),
        }
    }

    /// Puts `roots` in the frame, and gives the frame for a callee. From here on they are read back
    /// from there, so the collector is free to move what they refer to.
    pub(super) fn save(&mut self, roots: &'a [Value]) -> ir::Value {
        let first = self.frame.residents.len();
        let earlier = std::mem::replace(&mut self.saved, roots);
        let moved = roots.iter().enumerate().filter(|&(at, root)| earlier.get(at) != Some(root));
        // One may be in the slot that another is to get, so all are read before any is written.
        let words: Vec<_> = moved.map(|(at, &root)| (first + at, self.value(root))).collect();
        words.into_iter().for_each(|(slot, word)| self.store_slot(slot, word));
        self.locations.extend(roots.iter().copied().zip((first..).map(Location::Saved)));
        let start = self.frame_start();
        self.builder.ins().iadd_imm_s(start, 4 * (first + roots.len()) as i64)
    }

    pub(super) fn frame_start(&self) -> ir::Value {
        self.frame_start.expect("a function that may collect has a frame")
    }

    fn load_slot(&mut self, slot: usize) -> ir::Value {
        let (flags, start) = (self.access(Region::Roots).with_notrap(), self.frame_start());
        self.builder.ins().load(I32, flags, start, 4 * slot as i32)
    }

    fn store_slot(&mut self, slot: usize, word: ir::Value) {
        let (flags, start) = (self.access(Region::Roots), self.frame_start());
        self.builder.ins().store(flags, word, start, 4 * slot as i32);
    }
}
