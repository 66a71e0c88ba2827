//! Where values are: in registers, or on the shadow stack, where the collector may change them.

use super::Translator;
use super::memory::Region;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, StackSlot, StackSlotData, StackSlotKind};
use nanopass::{Diagnostic, Span};
use splc_irs::ssa::{Operand, Value};
use splc_irs::words::needs_pass;

/// Where a value is to be found.
#[derive(Clone, Copy)]
pub(super) enum Location {
    /// Wherever Cranelift likes.
    Register(ir::Value),
    /// In this slot of the frame, until it is next needed.
    Saved(usize),
    /// In this slot of the frame, for the whole call.
    Lasting(usize),
    /// On the machine's stack, for the whole call.
    Far(StackSlot, ir::Type),
}

impl<'a> Translator<'a, '_> {
    /// The collector sees the lasting references' slots before they are first written, so they are cleared.
    pub(super) fn place_lasting_values(&mut self) {
        for (slot, &value) in self.frame.lasting_references.iter().enumerate() {
            let zero = self.word(0);
            self.store_slot(slot, zero);
            self.locations.insert(value, Location::Lasting(slot));
        }
        for &value in &self.frame.far_values {
            let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3);
            self.locations
                .insert(value, Location::Far(self.builder.create_sized_stack_slot(slot), I32));
        }
    }

    pub(super) fn define(&mut self, value: Value, word: ir::Value) {
        match self.locations.get(value) {
            Some(&Location::Lasting(slot)) => self.store_slot(slot, word),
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
        self.convert(value, kind).ok_or_else(|| needs_pass("unbox-reals", "doubles", Span::NONE))
    }

    /// Changes the width of a word. A double stays what it is.
    pub(super) fn convert(&mut self, value: ir::Value, kind: ir::Type) -> Option<ir::Value> {
        match (self.builder.func.dfg.value_type(value), kind) {
            (I32, I64) => Some(self.builder.ins().uextend(I64, value)),
            (I64, I32) => Some(self.builder.ins().ireduce(I32, value)),
            (found, _) => (found == kind).then_some(value),
        }
    }

    /// The type in which the word `value` is best kept.
    pub(super) fn width_of(&self, value: Value) -> ir::Type {
        if self.pointers.contains_key(value) { I64 } else { I32 }
    }

    /// A word, in the width that it has. Narrowing one would take a second register for it.
    pub(super) fn read_word(&mut self, operand: Operand) -> Result<ir::Value, Diagnostic> {
        let value = self.read_any(operand)?;
        if self.builder.func.dfg.value_type(value) == I64 { Ok(value) } else { self.read(operand) }
    }

    /// A word or a double.
    pub(super) fn read_any(&mut self, operand: Operand) -> Result<ir::Value, Diagnostic> {
        Ok(match operand {
            Operand::Value(value) => self.value(value),
            Operand::Word(word) => self.word(word),
            Operand::Address(name) => self.word(self.unit.callees.address(name).unwrap_or(0)),
        })
    }

    pub(super) fn read_all(&mut self, operands: &[Operand]) -> Result<Vec<ir::Value>, Diagnostic> {
        operands.iter().map(|&operand| self.read(operand)).collect()
    }

    /// Something that is zero exactly if `operand` is.
    pub(super) fn condition(&mut self, operand: Operand) -> Result<ir::Value, Diagnostic> {
        self.flag(operand).map_or_else(|| self.read_word(operand), Ok)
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
                let word = self.load_slot(slot, value);
                self.locations[value] = Location::Register(word);
                word
            }
            Location::Lasting(slot) => self.load_slot(slot, value),
            Location::Far(slot, kind) => self.builder.ins().stack_load(I64, kind, slot, 0),
        }
    }

    /// Puts `roots` in the frame, and gives its size in bytes. From here on they are read back
    /// from there, so the collector is free to move what they refer to.
    pub(super) fn save(&mut self, roots: &'a [Value]) -> i64 {
        let first = self.frame.lasting_references.len();
        let earlier = std::mem::replace(&mut self.saved, roots);
        let moved = roots.iter().enumerate().filter(|&(at, root)| earlier.get(at) != Some(root));
        // One may be in the slot that another is to get, so all are read before any is written.
        let words: Vec<_> = moved.map(|(at, &root)| (first + at, self.value(root))).collect();
        words.into_iter().for_each(|(slot, word)| self.store_slot(slot, word));
        self.locations.extend(roots.iter().copied().zip((first..).map(Location::Saved)));
        4 * (first + roots.len()) as i64
    }

    pub(super) fn frame_start(&self) -> ir::Value {
        self.frame_start.expect("a function that may collect has a frame")
    }

    fn load_slot(&mut self, slot: usize, value: Value) -> ir::Value {
        let (flags, start) = (self.access(Region::Roots).with_notrap(), self.frame_start());
        self.load_word(value, flags, start, 4 * slot as i32)
    }

    fn store_slot(&mut self, slot: usize, word: ir::Value) {
        let (flags, start) = (self.access(Region::Roots), self.frame_start());
        self.store_word(word, flags, start, 4 * slot as i32);
    }
}
