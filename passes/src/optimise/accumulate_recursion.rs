use super::Processor;
use super::clean_control_flow::clean_control_flow_in;
use crate::shared::FreshSymbols;
use nanopass::{Context, Span, Symbol, pass};
use splc_irs::ssa::{
    Assignments, BlockId, Function, Instruction, Operand, Operands, Program, Terminator, Value,
};
use splc_irs::{Binary, Operation};

/// Turns `return x + f(..)` in `f` into a loop that keeps a running sum, and likewise a product.
///
/// Wrapping sums and products can be regrouped freely, so the result is the same.
///
/// For a real processor, `return f(a) + f(b)` also hands the sum so far to `f(a)`, as one more argument.
/// No register then has to keep it during the call.
#[pass]
pub(super) fn accumulate_recursion(program: &mut Program, context: &Context) {
    let mut symbols = FreshSymbols::avoiding(&program.statics, program.functions.keys().copied());
    let mut workers = Vec::new();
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
            let hands_on = context.get::<Processor>().is_ok()
                && sites.iter().any(|it| it.earlier_call.is_some());
            let worker = hands_on.then(|| symbols.fresh(format!("{name}.accumulating")));
            accumulate(function, operator, sites, worker);
            workers.extend(worker.map(|worker| (worker, split_off(function, worker, operator))));
        }
    }
    program.functions.extend(workers);
}

/// Takes the code of `function`, which is left to call that as `worker` with an empty total.
fn split_off(function: &mut Function, worker: Symbol, operator: Binary) -> Function {
    let code = std::mem::replace(function, Function::new(function.author));
    let (entry, mut call) = (function.entry, Operands::from_iter([Operand::Address(worker)]));
    call.extend(code.parameters()[1..].iter().map(|_| function.add_parameter(entry).into()));
    call.push(identity(operator));
    function.blocks[entry].terminator = Terminator::TailCall(call, Span::NONE);
    code
}

fn identity(operator: Binary) -> Operand {
    Operand::Word(if operator == Binary::Add { 0 } else { 1 })
}

/// A block that ends by returning `other` combined with the result of a recursive `call`.
struct Site {
    block: BlockId,
    call: Value,
    operator: Binary,
    other: Operand,
    /// `other`, if that is the result of a recursive call too, and serves nothing else.
    earlier_call: Option<Value>,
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
    let is_only_combined = |value: Value, instruction: &Instruction| {
        instruction.operation == Operation::Call
            && instruction.operands[0] == Operand::Address(name)
            && function.operands_in(block).filter(|&operand| operand == value.into()).count() == 1
    };
    let other = [(left, right), (right, left)].into_iter().find(|&(one, _)| one == call.into())?.1;
    let earlier =
        backwards.find(|&(value, each)| other == value.into() && is_only_combined(value, each));
    let earlier_call = earlier.map(|(value, _)| value);
    is_only_combined(call, instruction).then_some(Site {
        block,
        call,
        operator,
        other,
        earlier_call,
    })
}

/// If the code is to be a `worker`, the total becomes the last parameter.
fn accumulate(function: &mut Function, operator: Binary, sites: Vec<Site>, worker: Option<Symbol>) {
    let start = function.add_entry();
    let mut assignments = Assignments::default();
    let total = assignments.add_variable(function);
    let first =
        worker.map_or(identity(operator), |_| function.add_parameter(function.entry).into());
    assignments.assign(function.entry, 0, total, first);
    for Site { block, call, other, earlier_call, .. } in sites {
        let arguments = function.instruction(call).operands[1..].to_vec();
        function.blocks[block].terminator = Terminator::jump(start, arguments);
        function.blocks[block].instructions.pop();
        function.blocks[block].instructions.retain(|&value| value != call);
        let sum = match worker.zip(earlier_call) {
            Some((worker, earlier)) => {
                let operands = &mut function.instruction_mut(earlier).operands;
                operands[0] = Operand::Address(worker);
                operands.push(total.into());
                earlier
            }
            None => function.append(block, operator, &[total.into(), other], Span::NONE),
        };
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
