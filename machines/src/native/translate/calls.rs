//! Calls of the program's own functions, and of the host.

use super::addresses::FIRST_FUNCTION;
use super::memory::Region;
use super::{Translator, parameters};
use crate::native::host::State;
use crate::native::traps::{FAILED_CHECK, OWN_MESSAGE};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AbiParam, ExtFuncData, InstBuilder, Signature};
use cranelift_frontend::FunctionBuilder;
use nanopass::{Diagnostic, Span};
use splc_irs::ssa::{Operand, Value};
use splc_irs::{Effects, HostCall, Operation, fault};

/// Further arguments are passed in memory, because a return can pop only 64 KiB. The callee takes
/// them out at once, so no other call and no collection finds them there.
pub(super) const MOST_ARGUMENTS: usize = 256;

enum Target {
    Direct(ir::FuncRef),
    Indirect(ir::SigRef, ir::Value),
}

impl Translator<'_, '_> {
    pub(super) fn call(
        &mut self,
        call: Value,
        callee: Operand,
        arguments: &[Operand],
        span: Span,
    ) -> Result<ir::Value, Diagnostic> {
        self.locate(fault::STACK_OVERFLOW, span);
        let target = self.target(callee, arguments.len(), span)?;
        let mut arguments = self.pass(arguments)?;
        if self.unit.calls.is_safepoint(self.source.instruction(call)) {
            let (start, bytes) = (self.frame_start(), self.save(self.frame.saved_at(call)));
            arguments.push(self.builder.ins().iadd_imm_s(start, bytes));
        } else {
            arguments.extend(self.spare_frame(callee));
        }
        let call = match target {
            Target::Direct(function) => self.builder.ins().call(function, &arguments),
            Target::Indirect(signature, pointer) => {
                self.builder.ins().call_indirect(signature, pointer, &arguments)
            }
        };
        self.base = None;
        Ok(self.builder.inst_results(call)[0])
    }

    pub(super) fn tail_call(
        &mut self,
        callee: Operand,
        arguments: &[Operand],
        span: Span,
    ) -> Result<(), Diagnostic> {
        let target = self.target(callee, arguments.len(), span)?;
        let mut arguments = self.pass(arguments)?;
        arguments.extend(self.spare_frame(callee));
        match target {
            Target::Direct(function) => self.builder.ins().return_call(function, &arguments),
            Target::Indirect(signature, pointer) => {
                self.builder.ins().return_call_indirect(signature, pointer, &arguments)
            }
        };
        Ok(())
    }

    /// Every host call is made alike: see `service` in host.h.
    pub(super) fn call_host(
        &mut self,
        call: HostCall,
        operands: &[Operand],
        span: Span,
    ) -> Result<Option<ir::Value>, Diagnostic> {
        let services = &mut self.tables.services;
        let number = services.iter().position(|&known| known == call).unwrap_or_else(|| {
            services.push(call);
            services.len() - 1
        });
        let signature = self.builder.import_signature(Signature {
            params: vec![AbiParam::new(I32); operands.len()],
            returns: vec![AbiParam::new(I64)],
            call_conv: self.unit.isa.default_call_conv(),
        });
        let arguments = self.read_all(operands)?;
        let pointer = self.load_state(I64, State::SERVICES + 8 * number as i32);
        let makes_message = matches!(call, HostCall::Fail | HostCall::Extern);
        self.locate(if makes_message { OWN_MESSAGE } else { fault::BAD_INPUT }, span);
        let made = self.builder.ins().call_indirect(signature, pointer, &arguments);
        self.base = None;

        let (operation, result) = (Operation::Host(call), self.builder.inst_results(made)[0]);
        if operation.effects().intersects(Effects::FAULTS) {
            let failed = self.builder.ins().ushr_imm_u(result, 32);
            self.builder.ins().trapnz(failed, FAILED_CHECK);
        }
        Ok(operation.has_result().then(|| self.builder.ins().ireduce(I32, result)))
    }

    /// The values of the function's own parameters, on entry.
    pub(super) fn receive(&mut self) -> Vec<ir::Value> {
        let (mut words, count) = (parameters(self.builder), self.source.parameters().len());
        self.frame_start = words.drain(count.min(MOST_ARGUMENTS)..).next();
        let callees = self.unit.callees.count();
        let spilled = (0..count.saturating_sub(MOST_ARGUMENTS))
            .map(|position| State::spilled_argument(position, callees));
        words.extend(spilled.map(|field| self.load_state(I32, field)));
        words
    }

    /// Gives the arguments that the calling convention passes, and stores the others.
    fn pass(&mut self, arguments: &[Operand]) -> Result<Vec<ir::Value>, Diagnostic> {
        let (passed, spilled) = arguments.split_at(arguments.len().min(MOST_ARGUMENTS));
        self.tables.spilled_arguments = self.tables.spilled_arguments.max(spilled.len() as u32);
        for (position, &argument) in spilled.iter().enumerate() {
            let word = self.read(argument)?;
            self.store_state(State::spilled_argument(position, self.unit.callees.count()), word);
        }
        self.read_all(passed)
    }

    pub(super) fn import(&mut self, position: usize, signature: Signature) -> ir::FuncRef {
        *self.imported.entry(position).or_insert_with(|| import(self.builder, position, signature))
    }

    /// The frame for a callee that has nothing of this function's to keep. A function without one
    /// calls nothing that collects, so there any pointer will do.
    fn spare_frame(&mut self, callee: Operand) -> Option<ir::Value> {
        let is_passed = self.unit.calls.passes_frame(callee);
        is_passed.then(|| self.frame_start.unwrap_or_else(|| self.builder.ins().iconst(I64, 0)))
    }

    fn target(
        &mut self,
        callee: Operand,
        arguments: usize,
        span: Span,
    ) -> Result<Target, Diagnostic> {
        let signature = self.unit.signature(callee, arguments);
        if let Operand::Address(name) = callee {
            let position = self.unit.position(name)?;
            if self.unit.program.functions[position].parameters().len() == arguments {
                return Ok(Target::Direct(self.import(position, signature)));
            }
        }
        let address = self.read(callee)?;
        self.locate(fault::BAD_ADDRESS, span);
        let pointer = self.look_up(address, arguments);
        Ok(Target::Indirect(self.builder.import_signature(signature), pointer))
    }

    /// Finds the code at `address`, which a cast may have made from anything.
    fn look_up(&mut self, address: ir::Value, arguments: usize) -> ir::Value {
        let (callees, flags, base) = (&self.unit.callees, self.access(Region::State), self.base());
        let (fitting, builder) = (callees.numbers_with(arguments), &mut *self.builder);
        let index =
            builder.ins().iadd_imm_s(address, -i64::from(FIRST_FUNCTION) - fitting.start as i64);
        let fits = builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, index, fitting.len() as i64);
        builder.ins().trapz(fits, FAILED_CHECK);

        let index = builder.ins().uextend(I64, index);
        let bytes = builder.ins().ishl_imm_u(index, 3);
        let entry = builder.ins().iadd(base, bytes);
        builder.ins().load(
            I64,
            flags,
            entry,
            State::callees(callees.count()) + 8 * fitting.start as i32,
        )
    }
}

/// Lets the function that is being built call the one at `position`.
pub(super) fn import(
    builder: &mut FunctionBuilder,
    position: usize,
    signature: Signature,
) -> ir::FuncRef {
    let name = ir::UserExternalName::new(0, position as u32);
    let name = ir::ExternalName::user(builder.func.declare_imported_user_function(name));
    let signature = builder.import_signature(signature);
    builder.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
}
