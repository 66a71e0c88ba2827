//! Control flow, and the choice of how to translate each instruction.

use super::{Translator, parameters};
use crate::native::traps::{FAILED_CHECK, UNREACHABLE};
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::runtime::objects::CODE;
use splc_irs::ssa::{BlockId, Edge, Flow, Function, Instruction, Operand, Terminator, Value};
use splc_irs::words::SLOW_PREFIX;
use splc_irs::{Operation, fault};

impl Translator<'_, '_> {
    /// A block gets a parameter for each root that is live in it, since any safepoint may have moved
    /// that. Cranelift removes the ones that prove needless.
    pub(super) fn translate_blocks(mut self, flow: &Flow) -> Result<(), Diagnostic> {
        for &block in &flow.order()[1..] {
            let target = self.add_block(0);
            if is_cold(self.source, block) {
                self.builder.set_cold_block(target);
            }
            self.blocks.insert(block, target);
        }
        let mut received = self.receive();
        self.place_lasting_values();
        for &block in flow.order() {
            if let Some(&target) = self.blocks.get(block) {
                self.enter(target);
                received = parameters(self.builder);
            }
            self.locate_block(block);
            for (value, &parameter) in self.incoming(block).zip(&received) {
                self.define(value, parameter);
            }
            for (value, instruction) in self.source.instructions_in(block) {
                self.translate_instruction(value, instruction)?;
            }
            self.translate_terminator(&self.source.blocks[block].terminator)?;
        }
        Ok(())
    }

    /// Adds a block that takes so many words.
    pub(super) fn add_block(&mut self, parameters: usize) -> ir::Block {
        let block = self.builder.create_block();
        (0..parameters).for_each(|_| _ = self.builder.append_block_param(block, I32));
        block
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
                Some(self.load_element(block, index, span)?)
            }
            (Operation::SetElement, &[word, block, index]) => {
                self.store_element(word, block, index, span)?
            }
            (Operation::Real(real), operands) => Some(self.real(value, real, operands, span)?),
            (Operation::Load(index) | Operation::Field(index), &[record]) => {
                Some(self.load(record, index, span)?)
            }
            (Operation::Store(index), &[word, record]) => self.store(word, record, index, span)?,
            (Operation::Code(_), &[closure]) => Some(self.load(closure, CODE, span)?),
            (Operation::Peek, &[address]) => Some(self.load(address, 0, span)?),
            (Operation::Poke, &[word, address]) => self.store(word, address, 0, span)?,
            (Operation::ReadGlobal(name), []) => Some(self.load(self.global(name)?, 0, span)?),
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

    fn translate_terminator(&mut self, terminator: &Terminator) -> Result<(), Diagnostic> {
        match terminator {
            Terminator::Jump(edge) => {
                let (target, arguments) = self.edge(edge)?;
                self.builder.ins().jump(target, &arguments);
            }
            Terminator::Branch(condition, [then, otherwise]) => {
                let holds = self.condition(*condition)?;
                let (then, otherwise) = (self.edge(then)?, self.edge(otherwise)?);
                self.builder.ins().brif(holds, then.0, &then.1, otherwise.0, &otherwise.1);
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
    fn edge(&mut self, edge: &Edge) -> Result<(ir::Block, Vec<BlockArg>), Diagnostic> {
        let (target, mut arguments) = (self.blocks[edge.target], Vec::new());
        let carried = self.frame.carried_into(edge.target).iter().map(|&root| Operand::from(root));
        for operand in edge.arguments.iter().copied().chain(carried) {
            let argument = match self.builder.block_params(target).get(arguments.len()) {
                Some(&parameter) => {
                    self.read_as(self.builder.func.dfg.value_type(parameter), operand)?
                }
                None => {
                    let argument = self.read_any(operand)?;
                    let kind = self.builder.func.dfg.value_type(argument);
                    self.builder.append_block_param(target, kind);
                    argument
                }
            };
            arguments.push(argument.into());
        }
        Ok((target, arguments))
    }
}

fn is_cold(function: &Function, block: BlockId) -> bool {
    let mut mentioned = function.operands_in(block).filter_map(Operand::address);
    matches!(function.blocks[block].terminator, Terminator::Unreachable)
        || mentioned.any(|name| name.as_str().starts_with(SLOW_PREFIX))
}

pub(super) fn unsupported(operation: Operation) -> Diagnostic {
    Diagnostic::bug(format!("cannot translate `{operation}`"))
}
