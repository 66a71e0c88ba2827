//! The mechanics of inlining. Which calls deserve it is for the passes to say.

use super::KnownRecords;
use nanopass::{Span, Symbol};
use slotmap::SecondaryMap;
use splc_irs::Operation;
use splc_irs::ssa::{
    Block, BlockId, Definition, Flow, Function, Instruction, Operand, Substitution, Terminator,
    Value,
};

/// A direct call that could be inlined.
#[non_exhaustive]
pub struct Site {
    /// The function that is called.
    pub callee: Symbol,
    /// The block of the caller that the call stood in, or that led to it, before any inlining.
    pub origin: BlockId,
    /// How many inlined calls it lies within.
    pub depth: usize,
}

/// Inlines the calls for which `choose` gives a body, and says whether there were any.
///
/// It follows closures from their making to their call as it goes, so a call that inlining makes
/// direct is offered at once. It leaves chains of jumps, for `clean-control-flow` to join.
pub fn inline_where<'a>(
    caller: &mut Function,
    records: &KnownRecords,
    choose: impl FnMut(Site) -> Option<&'a Function>,
) -> bool {
    let flow = Flow::of(caller);
    caller.remove_unreachable(&flow);
    let mut inliner = Inliner { caller, records, choose, substitution: Substitution::default() };
    flow.order().iter().for_each(|&block| inliner.block(block, block, 0));
    inliner.substitution.apply(caller);
    caller.blocks.len() > flow.order().len()
}

struct Inliner<'a, Choose> {
    caller: &'a mut Function,
    records: &'a KnownRecords,
    choose: Choose,
    substitution: Substitution,
}

impl<'callee, Choose: FnMut(Site) -> Option<&'callee Function>> Inliner<'_, Choose> {
    /// Fills the block again, going on in a new one after each inlined call.
    fn block(&mut self, mut block: BlockId, origin: BlockId, depth: usize) {
        let instructions = std::mem::take(&mut self.caller.blocks[block].instructions);
        let mut terminator = std::mem::take(&mut self.caller.blocks[block].terminator);
        for value in instructions {
            self.substitution.update(self.caller, value);
            let instruction = self.caller.instruction(value);
            if let Some(field) = self.records.read(self.caller, instruction) {
                self.substitution.replace(value, field);
            } else if instruction.operation == Operation::Call
                && let Instruction { operands, span, .. } = instruction.clone()
                && let Some(body) = self.splice(block, &operands, span, origin, depth)
            {
                block = return_to_caller(self.caller, &body, value, &mut self.substitution);
                body.into_iter().for_each(|each| self.block(each, origin, depth + 1));
                continue;
            }
            self.caller.blocks[block].instructions.push(value);
        }
        terminator.change_operands(|operand| *operand = self.substitution.resolve(*operand));
        if let Terminator::TailCall(call, span) = &terminator
            && let Some(body) = self.splice(block, call, *span, origin, depth)
        {
            return body.into_iter().for_each(|each| self.block(each, origin, depth + 1));
        }
        self.caller.blocks[block].terminator = terminator;
    }

    fn splice(
        &mut self,
        block: BlockId,
        call: &[Operand],
        span: Span,
        origin: BlockId,
        depth: usize,
    ) -> Option<Vec<BlockId>> {
        let callee = (self.choose)(Site { callee: call[0].address()?, origin, depth })?;
        // A call that has just become direct may be one that never runs, with any arguments.
        let fits = callee.parameters().len() == call.len() - 1;
        fits.then(|| copy_body(self.caller, block, callee, &call[1..], span))
    }
}

/// Ends `block` by running a copy of `callee`, whose returns become the caller's, as in a tail call.
/// Its spans remember the `call`. Gives the new blocks, in reverse postorder.
fn copy_body(
    caller: &mut Function,
    block: BlockId,
    callee: &Function,
    arguments: &[Operand],
    call: Span,
) -> Vec<BlockId> {
    let flow = Flow::of(callee);
    let blocks: SecondaryMap<BlockId, BlockId> =
        flow.order().iter().map(|&old| (old, caller.add_block())).collect();
    let mut operands: SecondaryMap<Value, Operand> =
        callee.parameters().iter().copied().zip(arguments.iter().copied()).collect();
    // Neighbours nearly always come from one file, and looking a copy of it up takes a lock.
    let mut latest = (Span::NONE.file, Span::NONE.file);
    let mut inlined = |span: Span| {
        if !span.is_none() && span.file != latest.0 {
            latest = (span.file, span.inlined_at(call).file);
        }
        if span.is_none() { call } else { Span { file: latest.1, ..span } }
    };
    callee.loop_spans().for_each(|span| caller.add_loop_span(inlined(span)));
    for &old in flow.order() {
        let new = blocks[old];
        let Block { parameters, instructions, terminator } = &callee.blocks[old];
        for &parameter in parameters.iter().filter(|_| old != callee.entry) {
            operands.insert(parameter, caller.add_parameter(new).into());
        }
        for &value in instructions {
            let original = callee.instruction(value);
            let copy =
                caller.append(new, original.operation, &original.operands, inlined(original.span));
            operands.insert(value, copy.into());
        }
        let mut terminator = terminator.clone();
        terminator.edges_mut().iter_mut().for_each(|edge| edge.target = blocks[edge.target]);
        if let Terminator::TailCall(_, span) = &mut terminator {
            *span = inlined(*span);
        }
        caller.blocks[new].terminator = terminator;
        caller.change_operands_in(new, |operand| {
            *operand = operand.value().map_or(*operand, |it| operands[it])
        });
    }
    caller.copy_names(callee, |value| operands.get(value).copied());
    caller.blocks[block].terminator = Terminator::jump(blocks[callee.entry], Vec::new());
    flow.order().iter().map(|&old| blocks[old]).collect()
}

/// Makes the exits among `blocks` deliver the result of `call` to a new block, which it gives.
fn return_to_caller(
    caller: &mut Function,
    blocks: &[BlockId],
    call: Value,
    substitution: &mut Substitution,
) -> BlockId {
    let mut exits: Vec<(BlockId, Operand)> = Vec::new();
    for &block in blocks {
        match caller.blocks[block].terminator.clone() {
            Terminator::Return(result) => exits.push((block, result)),
            Terminator::TailCall(operands, span) => {
                exits.push((block, caller.append(block, Operation::Call, &operands, span).into()));
            }
            _ => {}
        }
    }
    let after = caller.add_block();
    if let [(block, result)] = exits[..] {
        // With no parameter in the way, a closure that is returned is known to the code after it.
        substitution.replace(call, result);
        caller.blocks[block].terminator = Terminator::jump(after, Vec::new());
        return after;
    }
    caller.values[call] = Definition::Parameter;
    caller.blocks[after].parameters.push(call);
    for (block, result) in exits {
        caller.blocks[block].terminator = Terminator::jump(after, vec![result]);
    }
    after
}
