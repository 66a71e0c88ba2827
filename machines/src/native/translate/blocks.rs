//! Control flow, and the choice of how to translate each instruction.

use super::layout::{is_rare, is_unlikely_arm, unlikely_edge};
use super::switches::Switches;
use super::{Translator, parameters};
use crate::native::traps::{FAILED_CHECK, UNREACHABLE};
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::runtime::objects::CODE;
use splc_irs::ssa::{BlockId, Edge, Flow, Instruction, Operand, Terminator, Value};
use splc_irs::{Operation, fault};

impl Translator<'_, '_> {
    /// A block gets a parameter for each root that is live in it, since any safepoint may have moved
    /// that. Cranelift removes the ones that prove needless.
    pub(super) fn translate_blocks(mut self, flow: &Flow) -> Result<(), Diagnostic> {
        for &block in &flow.order()[1..] {
            let target = self.builder.create_block();
            if is_rare(self.source, block) || is_unlikely_arm(self.source, flow, block) {
                self.builder.set_cold_block(target);
            }
            self.blocks.insert(block, target);
        }
        let mut received = self.receive();
        self.place_lasting_values();
        let switches = Switches::of(self.source, flow);
        for &block in flow.order().iter().filter(|&&block| !switches.absorbs(block)) {
            if let Some(&target) = self.blocks.get(block) {
                self.enter(target);
                received = parameters(self.builder);
            }
            self.locate_block(block);
            self.has_run = false;
            for (value, &parameter) in self.incoming(block).zip(&received) {
                self.define(value, parameter);
            }
            for (value, instruction) in self.source.instructions_in(block) {
                self.translate_instruction(value, instruction)?;
            }
            match switches.ending(block) {
                Some(switch) => self.switch(switch)?,
                None => self.translate_terminator(block, flow)?,
            }
        }
        Ok(())
    }

    /// Goes on in `block`, which may also be reached from elsewhere.
    pub(super) fn enter(&mut self, block: ir::Block) {
        self.builder.switch_to_block(block);
        (self.saved, self.base) = (&[], None);
    }

    /// Notes the source of the instructions that follow, and how a check among them fails.
    pub(super) fn locate(&mut self, message: impl Into<Symbol>, span: Span) {
        self.builder.set_srcloc(self.tables.places.add(message, span));
    }

    /// A run that counts its steps may stop at the start of any block.
    fn locate_block(&mut self, block: BlockId) {
        let next = self.source.blocks[block].terminator.edges().iter().map(|edge| edge.target);
        let span = [block].into_iter().chain(next).find_map(|it| self.source.span_of(it));
        self.locate(fault::BAD_ADDRESS, span.unwrap_or(Span::NONE));
    }

    fn translate_instruction(
        &mut self,
        value: Value,
        instruction: &Instruction,
    ) -> Result<(), Diagnostic> {
        let span = instruction.span;
        let result = match (instruction.operation, &instruction.operands[..]) {
            (Operation::Binary(operator), &[left, right]) => {
                Some(self.binary(value, operator, left, right)?)
            }
            (Operation::Unary(operator), &[operand]) => Some(self.unary(operator, operand)?),
            (Operation::Allocate, fields) => {
                let size = self.word(fields.len().next_multiple_of(2) as i32);
                Some(self.allocate(value, size, fields)?)
            }
            (Operation::AllocateBlock, &[header, length, count]) => {
                let count = self.read(count)?;
                let rounded_up = self.builder.ins().iadd_imm_u(count, 3);
                let size = self.builder.ins().band_imm_s(rounded_up, -2);
                Some(self.allocate(value, size, &[header, length])?)
            }
            (Operation::Element | Operation::Bits, &[block, index]) => {
                Some(self.load_element(value, block, index, span)?)
            }
            (Operation::SetElement, &[word, block, index]) => {
                self.store_element(word, block, index, span)?
            }
            (Operation::Real(real), operands) => Some(self.real(value, real, operands, span)?),
            (Operation::Load(index) | Operation::Field(index), &[record]) => {
                Some(self.load(value, record, index, span)?)
            }
            (Operation::Store(index), &[word, record]) => self.store(word, record, index, span)?,
            (Operation::Code(_), &[closure]) => Some(self.load(value, closure, CODE, span)?),
            (Operation::Peek, &[address]) => Some(self.load(value, address, 0, span)?),
            (Operation::Poke, &[word, address]) => self.store(word, address, 0, span)?,
            (Operation::ReadGlobal(name), []) => {
                Some(self.load(value, self.global(name)?, 0, span)?)
            }
            (Operation::WriteGlobal(name), &[word]) => {
                self.store(word, self.global(name)?, 0, span)?
            }
            (Operation::Require(message), &[condition]) => {
                let holds = self.condition(condition)?;
                self.locate(message, span);
                self.builder.ins().trapz(holds, FAILED_CHECK);
                None
            }
            (Operation::Host(call), operands) => self.call_host(call, operands, span)?,
            (Operation::Intrinsic(intrinsic), operands) => self.intrinsic(intrinsic, operands)?,
            (Operation::Call, [callee, arguments @ ..]) => {
                Some(self.call(value, *callee, arguments, span)?)
            }
            (operation, _) => return Err(unsupported(operation)),
        };
        result.inspect(|&result| self.define(value, result));
        Ok(())
    }

    fn translate_terminator(&mut self, block: BlockId, flow: &Flow) -> Result<(), Diagnostic> {
        match &self.source.blocks[block].terminator {
            Terminator::Jump(edge) => {
                let (target, arguments) = self.edge(edge)?;
                self.builder.ins().jump(target, &arguments);
            }
            Terminator::Branch(condition, edges) => {
                let holds = self.condition(*condition)?;
                let mut ways = [self.edge(&edges[0])?, self.edge(&edges[1])?];
                // The moves on an edge get a block of their own, which must be ours to be out of line.
                let detour = unlikely_edge(self.source, flow, block)
                    .filter(|&edge| {
                        flow.predecessors(edges[edge].target).len() > 1 && !ways[edge].1.is_empty()
                    })
                    .map(|edge| {
                        let detour = self.builder.create_block();
                        (detour, std::mem::replace(&mut ways[edge], (detour, Vec::new())))
                    });
                let [then, otherwise] = ways;
                self.builder.ins().brif(holds, then.0, &then.1, otherwise.0, &otherwise.1);
                if let Some((detour, (target, arguments))) = detour {
                    self.builder.set_cold_block(detour);
                    self.enter(detour);
                    self.builder.ins().jump(target, &arguments);
                }
            }
            Terminator::Return(result) => {
                let result = self.read(*result)?;
                self.builder.ins().return_(&[result]);
            }
            Terminator::TailCall(call, span) => self.tail_call(call[0], &call[1..], *span)?,
            Terminator::Unreachable => _ = self.builder.ins().trap(UNREACHABLE),
        }
        Ok(())
    }

    /// The values that the parameters of the translated `block` stand for.
    fn incoming(&self, block: BlockId) -> std::vec::IntoIter<Value> {
        [&self.source.blocks[block].parameters, self.frame.carried_into(block)].concat().into_iter()
    }

    /// The first edge to a block decides which of its parameters are doubles.
    pub(super) fn edge(&mut self, edge: &Edge) -> Result<(ir::Block, Vec<BlockArg>), Diagnostic> {
        let (target, mut arguments) = (self.blocks[edge.target], Vec::new());
        let carried = self.frame.carried_into(edge.target).iter().map(|&root| Operand::from(root));
        let operands = edge.arguments.iter().copied().chain(carried);
        for (operand, parameter) in operands.zip(self.incoming(edge.target)) {
            if self.builder.block_params(target).len() == arguments.len() {
                let first = self.read_any(operand)?;
                let is_double = self.builder.func.dfg.value_type(first) == F64;
                self.builder.append_block_param(
                    target,
                    if is_double { F64 } else { self.width_of(parameter) },
                );
            }
            let kind = self
                .builder
                .func
                .dfg
                .value_type(self.builder.block_params(target)[arguments.len()]);
            arguments.push(self.read_as(kind, operand)?.into());
        }
        Ok((target, arguments))
    }
}

pub(super) fn unsupported(operation: Operation) -> Diagnostic {
    Diagnostic::bug(format!("cannot translate `{operation}`"))
}
