//! Loads and stores. None is checked: the host makes every bad address trap.

use super::Translator;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AliasRegionData, InstBuilder, MemFlagsData, TrapCode};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::ssa::{Operand, Value};
use splc_irs::{Operation, fault};

/// A field below this index cannot jump over the guard that follows the last address.
const NEAR_FIELDS: u32 = 1 << 16;

/// How many bytes into a block its elements start.
const FIRST_ELEMENT: i32 = 8;

/// The parts of memory, of which no two overlap.
#[derive(Clone, Copy, Debug)]
pub(super) enum Region {
    /// The statics and the heap.
    Words,
    /// The shadow stack.
    Roots,
    /// What lies below address 0, and the host's tables.
    State,
}

impl Translator<'_, '_> {
    pub(super) fn load(
        &mut self,
        result: Value,
        record: Operand,
        index: u32,
        span: Span,
    ) -> Result<ir::Value, Diagnostic> {
        self.locate(fault::BAD_ADDRESS, span);
        let ((pointer, offset), flags) = (self.field(record, index)?, self.access(Region::Words));
        Ok(self.load_word(result, flags, pointer, offset))
    }

    /// Loads a word, in the width that suits `result`.
    pub(super) fn load_word(
        &mut self,
        result: Value,
        flags: MemFlagsData,
        pointer: ir::Value,
        offset: i32,
    ) -> ir::Value {
        match self.width_of(result) {
            I64 => self.builder.ins().uload32(flags, pointer, offset),
            _ => self.builder.ins().load(I32, flags, pointer, offset),
        }
    }

    /// Stores a word of either width.
    pub(super) fn store_word(
        &mut self,
        word: ir::Value,
        flags: MemFlagsData,
        pointer: ir::Value,
        offset: i32,
    ) {
        match self.builder.func.dfg.value_type(word) {
            I64 => self.builder.ins().istore32(flags, word, pointer, offset),
            _ => self.builder.ins().store(flags, word, pointer, offset),
        };
    }

    /// There is no result.
    pub(super) fn store(
        &mut self,
        word: Operand,
        record: Operand,
        index: u32,
        span: Span,
    ) -> Result<Option<ir::Value>, Diagnostic> {
        let word = self.read_word(word)?;
        self.locate(fault::BAD_ADDRESS, span);
        let ((pointer, offset), flags) = (self.field(record, index)?, self.access(Region::Words));
        self.store_word(word, flags, pointer, offset);
        Ok(None)
    }

    pub(super) fn load_element(
        &mut self,
        result: Value,
        block: Operand,
        index: Operand,
        span: Span,
    ) -> Result<ir::Value, Diagnostic> {
        let (pointer, flags) = (self.element(block, index, span)?, self.access(Region::Words));
        Ok(self.load_word(result, flags, pointer, FIRST_ELEMENT))
    }

    /// There is no result.
    pub(super) fn store_element(
        &mut self,
        word: Operand,
        block: Operand,
        index: Operand,
        span: Span,
    ) -> Result<Option<ir::Value>, Diagnostic> {
        let word = self.read_word(word)?;
        let (pointer, flags) = (self.element(block, index, span)?, self.access(Region::Words));
        self.store_word(word, flags, pointer, FIRST_ELEMENT);
        Ok(None)
    }

    fn element(
        &mut self,
        block: Operand,
        index: Operand,
        span: Span,
    ) -> Result<ir::Value, Diagnostic> {
        let (block, index) = (self.read(block)?, self.read(index)?);
        self.locate(fault::BAD_ADDRESS, span);
        let address = self.builder.ins().iadd(block, index);
        Ok(self.pointer(address))
    }

    pub(super) fn global(&self, name: Symbol) -> Result<Operand, Diagnostic> {
        let address = self.unit.layout.address(name).map(Operand::Word);
        address.ok_or_else(|| super::blocks::unsupported(Operation::ReadGlobal(name)))
    }

    /// Where the word at `address` is in the host's memory.
    pub(super) fn pointer(&mut self, address: ir::Value) -> ir::Value {
        let base = self.base();
        let wide = self.convert(address, I64).unwrap_or(address);
        let bytes = self.builder.ins().ishl_imm_u(wide, 2);
        self.builder.ins().iadd(base, bytes)
    }

    /// Reading the register afresh costs less than keeping a copy of it across a call.
    pub(super) fn base(&mut self) -> ir::Value {
        *self.base.get_or_insert_with(|| self.builder.ins().get_pinned_reg(I64))
    }

    /// Reads a field of the [`State`](crate::native::host::State).
    pub(super) fn load_state(&mut self, kind: ir::Type, field: i32) -> ir::Value {
        let (flags, base) = (self.access(Region::State), self.base());
        self.builder.ins().load(kind, flags, base, field)
    }

    pub(super) fn store_state(&mut self, field: i32, value: ir::Value) {
        let (flags, base) = (self.access(Region::State), self.base());
        self.builder.ins().store(flags, value, base, field);
    }

    pub(super) fn access(&mut self, region: Region) -> MemFlagsData {
        self.access_unaligned(region).with_aligned()
    }

    /// A double lies at any word's address, so not always at a multiple of its own size.
    pub(super) fn access_unaligned(&mut self, region: Region) -> MemFlagsData {
        let (description, trap) = match region {
            Region::Words => ("words", Some(TrapCode::HEAP_OUT_OF_BOUNDS)),
            Region::Roots => ("roots", Some(TrapCode::STACK_OVERFLOW)),
            Region::State => ("state", None),
        };
        let data = AliasRegionData { user_id: region as u32, description: description.into() };
        let region = self.builder.func.dfg.alias_regions.insert(data);
        MemFlagsData::new().with_trap_code(trap).with_alias_region(Some(region))
    }

    /// A pointer, and an offset from that.
    pub(super) fn field(
        &mut self,
        record: Operand,
        index: u32,
    ) -> Result<(ir::Value, i32), Diagnostic> {
        if let Operand::Word(address) = record
            && let Some(offset @ 0..) = address.wrapping_add_unsigned(index).checked_mul(4)
        {
            return Ok((self.base(), offset));
        }
        if index < NEAR_FIELDS {
            let record = self.read_as(I64, record)?;
            return Ok((self.pointer(record), 4 * index as i32));
        }
        let record = self.read(record)?;
        let address = self.builder.ins().iadd_imm_u(record, i64::from(index));
        Ok((self.pointer(address), 0))
    }
}
