//! The functions that stand between calling conventions.

use super::calls::import;
use super::heap::fits;
use super::{Unit, parameters};
use crate::native::cranelift::Function;
use crate::native::host::{ROOTS_START, State};
use crate::native::traps::{FAILED_CHECK, Places};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::ssa::Operand;
use splc_irs::words::REFILL;
use splc_irs::{ENTRY, Heap, ORIGIN, fault};

/// What the host calls, with the base of the memory.
pub(super) fn entry(unit: &Unit, places: &mut Places) -> Result<Function, Diagnostic> {
    let signature = taking_a_pointer(unit.isa.default_call_conv());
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
    Ok(Function { name: "$native.entry".into(), arity: None, body, isa: unit.isa.clone() })
}

/// Calls the collector if the free run is too short, and keeps every register. So the rare call does
/// not dictate the registers of the code around an allocation.
pub(super) fn refill(unit: &Unit) -> Result<Option<Function>, Diagnostic> {
    if unit.position(REFILL.into()).is_err() {
        return Ok(None);
    }
    let body = unit.build(unit.refill_stub(), refill_signature(), |builder| {
        let (frame, size) = (parameters(builder)[0], parameters(builder)[1]);
        let (collect, done) = (builder.create_block(), builder.create_block());
        let base = builder.ins().get_pinned_reg(I64);
        let [next, end] = [State::NEXT_FREE, State::FREE_END]
            .map(|field| builder.ins().load(I32, MemFlagsData::trusted(), base, field));
        let fits = fits(builder, next, size, end);
        builder.ins().brif(fits, done, &[], collect, &[]);

        builder.switch_to_block(collect);
        let size = (unit.program.statics.heap() == Heap::Objects).then_some(size);
        call(unit, builder, REFILL.into(), size.as_slice(), frame)?;
        builder.ins().jump(done, &[]);
        builder.switch_to_block(done);
        builder.ins().return_(&[]);
        Ok(())
    })?;
    Ok(Some(Function { name: "$native.refill".into(), arity: None, body, isa: unit.isa.clone() }))
}

/// It takes the frame, and how many words are needed.
pub(super) fn refill_signature() -> Signature {
    let mut signature = taking_a_pointer(CallConv::PreserveAll);
    signature.params.push(AbiParam::new(I32));
    signature
}

fn taking_a_pointer(call_conv: CallConv) -> Signature {
    Signature { params: vec![AbiParam::new(I64)], returns: Vec::new(), call_conv }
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
