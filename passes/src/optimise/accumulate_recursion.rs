use super::clean_control_flow::clean_control_flow_in;
use nanopass::{Span, Symbol, pass};
use splc_irs::ssa::{Assignments, BlockId, Function, Operand, Program, Terminator, Value};
use splc_irs::{Binary, Operation};

/// Turns `return x + f(..)` in `f` into a loop that keeps a running sum, and likewise a product.
///
/// Wrapping sums and products can be regrouped freely, so the result is the same.
#[pass]
pub(super) fn accumulate_recursion(program: &mut Program) {
    for (&name, function) in &mut program.functions {
        let mut sites: Vec<Site> =
            function.blocks.keys().filter_map(|block| site(name, function, block)).collect();
        let Some(operator) = sites.first().map(|site| site.operator) else { continue };
        sites.retain(|site| site.operator == operator);
        let terminators = || function.blocks.values().map(|block| &block.terminator);
        // With no base case, a loop would hang where the recursion reports that the stack is full.
        let has_base_case =
            terminators().filter(|it| matches!(it, Terminator::Return(_))).count() > sites.len();
        // A tail call would stop being one, since its result has to be accumulated.
        if has_base_case && !terminators().any(|it| matches!(it, Terminator::TailCall(..))) {
            accumulate(function, operator, sites);
        }
    }
}

/// A block that ends by returning `other` combined with the result of a recursive `call`.
struct Site {
    block: BlockId,
    call: Value,
    operator: Binary,
    other: Operand,
}

fn site(name: Symbol, function: &Function, block: BlockId) -> Option<Site> {
    let Terminator::Return(result) = function.blocks[block].terminator else { return None };
    let mut backwards = function.instructions_in(block).rev();
    let (_, last) = backwards.next().filter(|&(last, _)| result == last.into())?;
    let (operator @ (Binary::Add | Binary::Multiply), left, right) = last.as_binary()? else {
        return None;
    };

    // What follows the call will come before it, so it must not depend on the call in any way.
    let (call, instruction) = backwards.find(|(_, each)| !each.effects().is_repeatable())?;
    let is_recursive = instruction.operation == Operation::Call
        && instruction.operands[0] == Operand::Address(name);
    let uses = function.operands_in(block).filter(|&operand| operand == call.into()).count();
    let other = [(left, right), (right, left)].into_iter().find(|&(one, _)| one == call.into())?.1;
    (is_recursive && uses == 1).then_some(Site { block, call, operator, other })
}

fn accumulate(function: &mut Function, operator: Binary, sites: Vec<Site>) {
    let start = function.add_entry();
    let mut assignments = Assignments::default();
    let total = assignments.add_variable(function);
    let identity = Operand::Word(if operator == Binary::Add { 0 } else { 1 });
    assignments.assign(function.entry, 0, total, identity);
    for Site { block, call, other, .. } in sites {
        let arguments = function.instruction(call).operands[1..].to_vec();
        function.blocks[block].terminator = Terminator::jump(start, arguments);
        function.blocks[block].instructions.pop();
        function.blocks[block].instructions.retain(|&value| value != call);
        let sum = function.append(block, operator, &[total.into(), other], Span::NONE);
        assignments.assign(block, function.blocks[block].instructions.len(), total, sum.into());
    }
    for block in function.blocks.keys().collect::<Vec<_>>() {
        if let Terminator::Return(result) = function.blocks[block].terminator {
            let sum = function.append(block, operator, &[total.into(), result], Span::NONE);
            function.blocks[block].terminator = Terminator::Return(sum.into());
        }
    }
    assignments.resolve(function);
    clean_control_flow_in(function);
}
