//! Allocation, and what the collector asks of a back end.

use super::blocks::unsupported;
use super::memory::Region;
use super::{Translator, parameters, stubs};
use crate::native::host::{ROOTS_START, State};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder};
use cranelift_frontend::FunctionBuilder;
use nanopass::Diagnostic;
use splc_irs::ssa::{Operand, Value};
use splc_irs::{Intrinsic, ORIGIN, Operation, fault};

/// Later allocations in the same function are calls, which take far less time to compile.
const MOST_IN_LINE: usize = 500;

impl Translator<'_, '_> {
    /// Bumps a pointer through the run of free words. Roots are saved only when that is used up.
    pub(super) fn allocate(
        &mut self,
        safepoint: Value,
        size: ir::Value,
        fields: &[Operand],
    ) -> Result<ir::Value, Diagnostic> {
        self.allocations += 1;
        if self.allocations > MOST_IN_LINE {
            self.make_room(safepoint, size);
            let record = self.load_state(I32, State::NEXT_FREE);
            return self.fill_record(record, size, fields);
        }
        let roots = self.frame.saved_at(safepoint);
        let (refill, fill) = (self.add_block(0), self.add_block(roots.len() + 1));
        let ready = self.roots_and_room(roots);
        let (next, end) =
            (self.load_state(I32, State::NEXT_FREE), self.load_state(I32, State::FREE_END));
        let fits = fits(self.builder, next, size, end);
        self.builder.ins().brif(fits, fill, &ready, refill, &[]);

        self.builder.set_cold_block(refill);
        self.enter(refill);
        self.make_room(safepoint, size);
        let ready = self.roots_and_room(roots);
        self.builder.ins().jump(fill, &ready);

        self.enter(fill);
        let arrived = parameters(self.builder);
        roots.iter().zip(&arrived).for_each(|(&root, &word)| self.define(root, word));
        self.fill_record(arrived[roots.len()], size, fields)
    }

    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[Operand],
    ) -> Result<Option<ir::Value>, Diagnostic> {
        Ok(match (intrinsic, &self.read_all(operands)?[..]) {
            (Intrinsic::StackStart, []) => Some(self.word(ROOTS_START.cast_signed())),
            (Intrinsic::GlobalsStart, []) => Some(self.word(self.unit.layout.globals().start)),
            (Intrinsic::GlobalsEnd, []) => Some(self.word(self.unit.layout.globals().end)),
            (Intrinsic::HeapStart, []) => Some(self.word(self.unit.layout.end())),
            (Intrinsic::HeapEnd, []) => Some(self.word(ORIGIN + self.unit.settings.memory as i32)),
            (Intrinsic::StackEnd, []) => {
                let (frame, base) = (self.frame_start(), self.base());
                let bytes = self.builder.ins().isub(frame, base);
                let address = self.builder.ins().ushr_imm_u(bytes, 2);
                Some(self.builder.ins().ireduce(I32, address))
            }
            (Intrinsic::SpareMemory, []) => {
                let limit = self.load_state(I32, State::MEMORY_END);
                let end = self.load_state(I32, State::HEAP_END);
                Some(self.builder.ins().isub(limit, end))
            }
            (Intrinsic::ExtendHeap, &[words]) => {
                let end = self.load_state(I32, State::HEAP_END);
                let end = self.builder.ins().iadd(end, words);
                self.store_state(State::HEAP_END, end);
                None
            }
            (Intrinsic::AllocateFrom, &[start, end]) => {
                self.store_state(State::NEXT_FREE, start);
                self.store_state(State::FREE_END, end);
                None
            }
            _ => return Err(unsupported(Operation::Intrinsic(intrinsic))),
        })
    }

    fn make_room(&mut self, safepoint: Value, size: ir::Value) {
        self.locate(fault::OUT_OF_MEMORY, self.source.instruction(safepoint).span);
        let frame = self.save(self.frame.saved_at(safepoint));
        let stub = self.import(self.unit.refill_stub(), stubs::refill_signature());
        self.builder.ins().call(stub, &[frame, size]);
    }

    /// The arguments for the block that fills a record.
    fn roots_and_room(&mut self, roots: &[Value]) -> Vec<BlockArg> {
        let mut words: Vec<BlockArg> = roots.iter().map(|&root| self.value(root).into()).collect();
        words.push(self.load_state(I32, State::NEXT_FREE).into());
        words
    }

    fn fill_record(
        &mut self,
        record: ir::Value,
        size: ir::Value,
        fields: &[Operand],
    ) -> Result<ir::Value, Diagnostic> {
        let after = self.builder.ins().iadd(record, size);
        self.store_state(State::NEXT_FREE, after);
        let (pointer, flags) = (self.pointer(record), self.access(Region::Words));
        for (index, word) in (0..).zip(self.read_all(fields)?) {
            self.builder.ins().store(flags, word, pointer, 4 * index);
        }
        Ok(record)
    }
}

/// Whether `size` words fit in the free run from `next` to `end`.
pub(super) fn fits(
    builder: &mut FunctionBuilder,
    next: ir::Value,
    size: ir::Value,
    end: ir::Value,
) -> ir::Value {
    let after = builder.ins().iadd(next, size);
    builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, after, end)
}
