use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::Operation;
use splc_irs::ssa::{BlockId, Flow, Function, Operand, Program, Substitution, Terminator, Value};

/// Removes decided branches, unreachable and empty blocks, and parameters that never vary, and
/// joins blocks that always run together.
#[pass]
pub(super) fn clean_control_flow(program: &mut Program) {
    program.functions.values_mut().for_each(clean_control_flow_in);
}

pub(super) fn clean_control_flow_in(function: &mut Function) {
    for block in function.blocks.keys().collect::<Vec<_>>() {
        stop_at_fault(function, block);
        decide_branch(&mut function.blocks[block].terminator);
    }
    let mut flow = Flow::of(function);
    function.remove_unreachable(&flow);
    remove_invariant_parameters(function, &flow);
    if bypass_empty_blocks(function, &flow) {
        flow = Flow::of(function);
        function.remove_unreachable(&flow);
        remove_invariant_parameters(function, &flow);
    }
    merge_blocks(function, &flow);
    for block in function.blocks.keys().collect::<Vec<_>>() {
        restore_tail_call(function, block);
    }
}

fn stop_at_fault(function: &mut Function, block: BlockId) {
    let fault = function.instructions_in(block).position(|(_, instruction)| {
        matches!(instruction.operation, Operation::Require(_))
            && instruction.operands[0] == Operand::Word(0)
    });
    if let Some(position) = fault {
        function.blocks[block].instructions.truncate(position + 1);
        function.blocks[block].terminator = Terminator::Unreachable;
    }
}

fn decide_branch(terminator: &mut Terminator) {
    if let Terminator::Branch(condition, [then, otherwise]) = terminator
        && let Some(holds) = condition.truth().or((then == otherwise).then_some(true))
    {
        *terminator = Terminator::Jump(if holds { then } else { otherwise }.clone());
    }
}

/// A parameter that is only ever passed one operand, besides itself, is that operand.
fn remove_invariant_parameters(function: &mut Function, flow: &Flow) {
    // One removal in a loop can enable another before it. More sweeps than this find next to nothing.
    const SWEEPS: usize = 3;
    let mut substitution = Substitution::default();
    for _ in 0..SWEEPS {
        let mut changed = false;
        for &block in &flow.order()[1..] {
            for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
                if substitution.resolve(parameter.into()) != parameter.into() {
                    continue;
                }
                let arguments =
                    flow.incoming(function, block).map(|(_, edge)| edge.arguments[index]);
                let mut others = arguments
                    .map(|it| substitution.resolve(it))
                    .filter(|&it| it != parameter.into());
                if let Some(only) =
                    others.next().filter(|&first| others.all(|other| other == first))
                {
                    substitution.replace(parameter, only);
                    changed = true;
                }
            }
        }
        if !changed {
            break;
        }
    }
    substitution.apply(function);
}

/// Gives what an empty block does to the blocks that jump to it, unless that is a branch which
/// their arguments do not decide. Says whether there were any.
fn bypass_empty_blocks(function: &mut Function, flow: &Flow) -> bool {
    let passable = passable_blocks(function);
    let mut changed = false;
    // Going backwards, a chain of empty blocks has been shortened by the time its start is reached.
    for &block in flow.order().iter().rev() {
        for index in 0..function.blocks[block].terminator.edges().len() {
            let edge = &function.blocks[block].terminator.edges()[index];
            if !passable.contains_key(edge.target) || edge.target == block {
                continue;
            }
            let target = &function.blocks[edge.target];
            let mut onward = target.terminator.clone();
            let passed: Vec<_> = target.parameters.iter().zip(&edge.arguments).collect();
            onward.change_operands(|operand| {
                let argument = passed.iter().find(|&&(&parameter, _)| *operand == parameter.into());
                *operand = argument.map_or(*operand, |&(_, &argument)| argument);
            });
            // Jumping past a loop's test could give the loop a second entry.
            if !flow.is_jumped_back_to(edge.target) {
                decide_branch(&mut onward);
            }
            match (&mut function.blocks[block].terminator, onward) {
                (_, Terminator::Branch(..)) => continue,
                (terminator @ Terminator::Jump(_), onward) => *terminator = onward,
                (Terminator::Branch(_, edges), Terminator::Jump(onward)) => edges[index] = onward,
                _ => continue,
            }
            changed = true;
        }
        decide_branch(&mut function.blocks[block].terminator);
    }
    changed
}

/// The blocks that only jump, branch or return, and whose parameters no other block uses.
fn passable_blocks(function: &Function) -> SecondaryMap<BlockId, ()> {
    // Passing an edge through a block takes time in the square of its parameters.
    const MAX_PARAMETERS: usize = 16;
    let empty = function.blocks.iter().filter(|(_, block)| {
        let only_leaves =
            !matches!(block.terminator, Terminator::TailCall(..) | Terminator::Unreachable);
        only_leaves && block.instructions.is_empty() && block.parameters.len() <= MAX_PARAMETERS
    });
    let mut passable = SecondaryMap::new();
    let mut owners: SecondaryMap<Value, BlockId> = SecondaryMap::new();
    for (id, block) in empty.filter(|&(id, _)| id != function.entry) {
        passable.insert(id, ());
        owners.extend(block.parameters.iter().map(|&parameter| (parameter, id)));
    }
    if !owners.is_empty() {
        for block in function.blocks.keys() {
            let used =
                function.operands_in(block).filter_map(|operand| owners.get(operand.value()?));
            used.filter(|&&owner| owner != block).for_each(|&owner| _ = passable.remove(owner));
        }
    }
    passable
}

/// A block with one predecessor has lost its parameters by now.
fn merge_blocks(function: &mut Function, flow: &Flow) {
    for &block in flow.order() {
        while let Some(Terminator::Jump(edge)) =
            function.blocks.get(block).map(|each| &each.terminator)
            && flow.predecessors(edge.target).len() == 1
            && let Some(next) = function.blocks.remove(edge.target)
        {
            function.blocks[block].instructions.extend(next.instructions);
            function.blocks[block].terminator = next.terminator;
        }
    }
}

/// Inlining and the steps above can bring a call and the return of its result together.
fn restore_tail_call(function: &mut Function, block: BlockId) {
    if let Terminator::Return(Operand::Value(result)) = function.blocks[block].terminator
        && function.blocks[block].instructions.last() == Some(&result)
        && let call = function.instruction(result)
        && call.operation == Operation::Call
    {
        function.blocks[block].terminator = Terminator::TailCall(call.operands.clone(), call.span);
        function.blocks[block].instructions.pop();
    }
}
