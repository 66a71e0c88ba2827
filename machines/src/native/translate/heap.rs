//! Allocation, and what the collector asks of a back end.

use super::blocks::unsupported;
use super::memory::Region;
use super::{Translator, stubs};
use crate::native::host::{ROOTS_START, State};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, BlockArg, InstBuilder};
use cranelift_frontend::FunctionBuilder;
use nanopass::Diagnostic;
use splc_irs::ssa::{Operand, Value};
use splc_irs::{Heap, Intrinsic, ORIGIN, Operation, fault};

/// Later allocations in the same function are calls, which take far less time to compile.
const MOST_IN_LINE: usize = 500;

impl Translator<'_, '_> {
    /// Bumps a pointer through a run of free words. Roots are saved only when that is used up.
    pub(super) fn allocate(
        &mut self,
        safepoint: Value,
        size: ir::Value,
        fields: &[Operand],
    ) -> Result<ir::Value, Diagnostic> {
        let (run, size) = (self.next_run(), self.builder.ins().uextend(I64, size));
        self.allocations += 1;
        if self.allocations > MOST_IN_LINE {
            let record = self.make_room(safepoint, run, size);
            return self.fill_record(run, record, size, fields);
        }
        let roots = self.frame.saved_at(safepoint);
        let before: Vec<_> = roots.iter().map(|&root| self.value(root)).collect();
        // Cells never move, so their addresses can stay in the registers, which the stub keeps.
        let moving =
            if self.unit.program.statics.heap() == Heap::Objects { roots.len() } else { 0 };
        let (refill, fill, record) =
            (self.builder.create_block(), self.builder.create_block(), self.run_start(run));
        let ready: Vec<_> = before[..moving].iter().copied().chain([record]).collect();
        let kinds: Vec<_> =
            ready.iter().map(|&word| self.builder.func.dfg.value_type(word)).collect();
        let arrived: Vec<_> =
            kinds.iter().map(|&kind| self.builder.append_block_param(fill, kind)).collect();
        let end = self.load_state(I32, run + 4);
        let fits = fits(self.builder, record, size, end);
        self.builder.ins().brif(
            fits,
            fill,
            &Vec::from_iter(ready.into_iter().map(BlockArg::from)),
            refill,
            &[],
        );

        self.builder.set_cold_block(refill);
        self.enter(refill);
        let (record, mut ready) = (self.make_room(safepoint, run, size), Vec::new());
        for (&root, &kind) in roots[..moving].iter().zip(&kinds) {
            ready.push(self.read_as(kind, root.into())?.into());
        }
        ready.push(record.into());
        self.builder.ins().jump(fill, &ready);

        self.enter(fill);
        let after = arrived[..moving].iter().chain(&before[moving..]);
        roots.iter().zip(after).for_each(|(&root, &word)| self.define(root, word));
        self.fill_record(run, arrived[moving], size, fields)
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
                self.store_state(State::FREE, start);
                self.store_state(State::FREE + 4, end);
                None
            }
            _ => return Err(unsupported(Operation::Intrinsic(intrinsic))),
        })
    }

    /// The field of the [`State`] with the run for the allocation at hand.
    ///
    /// Each block that makes cells has a run of its own, as far as there are enough. The cells of a
    /// list that lasts then lie side by side, and not among garbage, where each would take a whole
    /// line of the cache. Objects need no such help, since the collector moves them together.
    fn next_run(&mut self) -> i32 {
        if self.unit.program.statics.heap() == Heap::Objects {
            return State::FREE;
        }
        self.tables.cell_sites += usize::from(!std::mem::replace(&mut self.has_run, true));
        State::RUNS + 8 * (self.tables.cell_sites % State::RUN_COUNT) as i32
    }

    fn run_start(&mut self, run: i32) -> ir::Value {
        let (flags, base) = (self.access(Region::State), self.base());
        self.builder.ins().uload32(flags, base, run)
    }

    /// Gives the address of the room.
    fn make_room(&mut self, safepoint: Value, run: i32, size: ir::Value) -> ir::Value {
        self.locate(fault::OUT_OF_MEMORY, self.source.instruction(safepoint).span);
        let (frame, bytes) = (self.frame_start(), self.save(self.frame.saved_at(safepoint)));
        let stub = self.import(self.unit.refill_stub(), stubs::refill_signature());
        let [bytes, field] =
            [bytes, run.into()].map(|number| self.builder.ins().iconst(I64, number));
        State::REQUEST
            .into_iter()
            .zip([frame, bytes, field, size])
            .for_each(|(at, it)| self.store_state(at, it));
        self.builder.ins().call(stub, &[]);
        self.run_start(run)
    }

    fn fill_record(
        &mut self,
        run: i32,
        record: ir::Value,
        size: ir::Value,
        fields: &[Operand],
    ) -> Result<ir::Value, Diagnostic> {
        let after = self.builder.ins().iadd(record, size);
        let after = self.builder.ins().ireduce(I32, after);
        self.store_state(run, after);
        let (pointer, flags) = (self.pointer(record), self.access(Region::Words));
        let words =
            fields.iter().map(|&field| self.read_word(field)).collect::<Result<Vec<_>, _>>()?;
        for (index, word) in (0..).zip(words) {
            self.store_word(word, flags, pointer, 4 * index);
        }
        Ok(record)
    }
}

/// Whether `size` words fit in the free run from `next` to `end`. Only the last is an `i32`.
pub(super) fn fits(
    builder: &mut FunctionBuilder,
    next: ir::Value,
    size: ir::Value,
    end: ir::Value,
) -> ir::Value {
    let after = builder.ins().iadd(next, size);
    let after = builder.ins().ireduce(I32, after);
    builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, after, end)
}
