//! The functions that stand between calling conventions.

use super::calls::import;
use super::heap::fits;
use super::{Unit, parameters};
use crate::native::cranelift::Function;
use crate::native::host::{ROOTS_START, State};
use crate::native::traps::{FAILED_CHECK, Places};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::ssa::Operand;
use splc_irs::words::REFILL;
use splc_irs::{ENTRY, Heap, ORIGIN, fault};

/// The bounds on the words of a run that is cut for one place that makes cells.
const SHORTEST_RUN: i64 = 64;
/// At a power of two, the starts of all runs would compete for one set of the cache.
const LONGEST_RUN: i64 = 1040;

/// What the host calls, with the base of the memory.
pub(super) fn entry(unit: &Unit, places: &mut Places) -> Result<Function, Diagnostic> {
    let mut signature = Signature::new(unit.isa.default_call_conv());
    signature.params.push(AbiParam::new(I64));
    let body = unit.build(unit.entry_stub(), signature, |builder| {
        let base = parameters(builder)[0];
        let hosts_own = builder.ins().get_pinned_reg(I64);
        builder.ins().set_pinned_reg(base);

        let (heap_end, memory_end) = (unit.layout.end(), ORIGIN + unit.settings.memory as i32);
        for (field, address) in [(State::HEAP_END, heap_end), (State::MEMORY_END, memory_end)] {
            let address = builder.ins().iconst(I32, i64::from(address));
            builder.ins().store(MemFlagsData::trusted(), address, base, field);
        }
        let statics_fit = builder.ins().iconst(I32, i64::from(heap_end <= memory_end));
        builder.set_srcloc(places.add(fault::OUT_OF_MEMORY, Span::NONE));
        builder.ins().trapz(statics_fit, FAILED_CHECK);

        let frame = builder.ins().iadd_imm_u(base, 4 * i64::from(ROOTS_START));
        call(unit, builder, ENTRY.into(), &[], frame)?;
        builder.ins().set_pinned_reg(hosts_own);
        builder.ins().return_(&[]);
        Ok(())
    })?;
    Ok(Function { name: "$native.entry".into(), body, isa: unit.isa.clone() })
}

/// Calls the collector if the free run is too short, and keeps every register. So the rare call does
/// not dictate the registers of the code around an allocation.
pub(super) fn refill(unit: &Unit) -> Result<Option<Function>, Diagnostic> {
    if unit.position(REFILL.into()).is_err() {
        return Ok(None);
    }
    let body = unit.build(unit.refill_stub(), refill_signature(), |builder| {
        let (lacking, done) = (builder.create_block(), builder.create_block());
        let base = builder.ins().get_pinned_reg(I64);
        let [frame, bytes, field, size] =
            State::REQUEST.map(|at| builder.ins().load(I64, MemFlagsData::trusted(), base, at));
        let (frame, run) = (builder.ins().iadd(frame, bytes), builder.ins().iadd(base, field));
        let (next, end) =
            (builder.ins().uload32(MemFlagsData::trusted(), run, 0), load(builder, run, 4));
        let fits = fits(builder, next, size, end);
        builder.ins().brif(fits, done, &[], lacking, &[]);

        builder.switch_to_block(lacking);
        if unit.program.statics.heap() == Heap::Objects {
            let size = builder.ins().ireduce(I32, size);
            call(unit, builder, REFILL.into(), &[size], frame)?;
        } else {
            ensure_free_cell(unit, builder, base, frame)?;
            cut_run(builder, base, run);
        }
        builder.ins().jump(done, &[]);
        builder.switch_to_block(done);
        builder.ins().return_(&[]);
        Ok(())
    })?;
    Ok(Some(Function { name: "$native.refill".into(), body, isa: unit.isa.clone() }))
}

/// Calls the collector if all that it has supplied has been cut into runs.
///
/// It supplies addresses in rising order until it next collects. When they fall, what is left of
/// each earlier run may be supplied again, so those runs are dropped.
fn ensure_free_cell(
    unit: &Unit,
    builder: &mut FunctionBuilder,
    base: ir::Value,
    frame: ir::Value,
) -> Result<(), Diagnostic> {
    let [ask, drop_runs, done] = [(); 3].map(|()| builder.create_block());
    let (next, end) = (load(builder, base, State::FREE), load(builder, base, State::FREE + 4));
    let has_room = builder.ins().icmp(IntCC::UnsignedLessThan, next, end);
    builder.ins().brif(has_room, done, &[], ask, &[]);

    builder.switch_to_block(ask);
    call(unit, builder, REFILL.into(), &[], frame)?;
    let next = load(builder, base, State::FREE);
    let has_fallen = builder.ins().icmp(IntCC::UnsignedLessThan, next, end);
    builder.ins().brif(has_fallen, drop_runs, &[], done, &[]);

    builder.switch_to_block(drop_runs);
    let empty = builder.ins().iconst(I64, 0);
    for run in 0..State::RUN_COUNT as i32 {
        builder.ins().store(MemFlagsData::trusted(), empty, base, State::RUNS + 8 * run);
    }
    builder.ins().jump(done, &[]);
    builder.switch_to_block(done);
    Ok(())
}

/// Moves some free cells to `run`. It leaves half for other runs, unless there are only a few.
fn cut_run(builder: &mut FunctionBuilder, base: ir::Value, run: ir::Value) {
    let (next, end) = (load(builder, base, State::FREE), load(builder, base, State::FREE + 4));
    let [least, most] = [SHORTEST_RUN, LONGEST_RUN].map(|words| builder.ins().iconst(I32, words));
    let left = builder.ins().isub(end, next);
    let half = builder.ins().ushr_imm_u(left, 1);
    let half = builder.ins().band_imm_s(half, -2);
    let words = builder.ins().umax(half, least);
    let words = builder.ins().umin(words, most);
    let words = builder.ins().umin(words, left);
    let cut = builder.ins().iadd(next, words);
    for (word, pointer, offset) in [(next, run, 0), (cut, run, 4), (cut, base, State::FREE)] {
        builder.ins().store(MemFlagsData::trusted(), word, pointer, offset);
    }
}

fn load(builder: &mut FunctionBuilder, pointer: ir::Value, offset: i32) -> ir::Value {
    builder.ins().load(I32, MemFlagsData::trusted(), pointer, offset)
}

/// [`State::REQUEST`] has the caller's frame and its size, the field that has the run, and how many words are needed.
pub(super) fn refill_signature() -> Signature {
    Signature::new(CallConv::PreserveAll)
}

fn call(
    unit: &Unit,
    builder: &mut FunctionBuilder,
    name: Symbol,
    arguments: &[ir::Value],
    frame: ir::Value,
) -> Result<(), Diagnostic> {
    let callee = Operand::Address(name);
    let function = import(builder, unit.position(name)?, unit.signature(callee, arguments.len()));
    let frame = unit.calls.passes_frame(callee).then_some(frame);
    builder.ins().call(function, &[arguments, frame.as_slice()].concat());
    Ok(())
}
