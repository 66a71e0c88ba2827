use super::Budget;
use super::algebra::evaluate;
use nanopass::{Context, pass};
use splc_irs::Operation;
use splc_irs::ssa::{Assignments, Block, Edge, Flow, Function, Operand, Program, Terminator};

/// The most instructions that are copied to save one branch.
const MAX_COPIED: usize = 3;

/// Takes a jump straight to where the branch after it will go, if its arguments decide that.
///
/// `clean-control-flow` does this for empty blocks. Here the block is copied, so it may do a little
/// work, and later blocks may use its values.
#[pass]
pub(super) fn thread_jumps(program: &mut Program, context: &Context) {
    let limit = Budget::grant(context, MAX_COPIED);
    program.functions.values_mut().for_each(|function| thread(function, limit));
}

fn thread(function: &mut Function, limit: usize) {
    let flow = Flow::of(function);
    let mut assignments = Assignments::default();
    // Going backwards, a copy inherits edges that have been threaded already.
    for &block in flow.order().iter().rev() {
        let Block { parameters, instructions, .. } = &function.blocks[block];
        // Jumping past a loop's header could give the loop a second entry.
        if parameters.is_empty() || instructions.len() > limit || flow.is_jumped_back_to(block) {
            continue;
        }
        let mut copies = [None; 2];
        for &source in flow.predecessors(block) {
            for index in 0..function.blocks[source].terminator.edges().len() {
                let edge = &function.blocks[source].terminator.edges()[index];
                let Some(holds) = outcome(function, edge).filter(|_| edge.target == block) else {
                    continue;
                };
                let taken = usize::from(!holds);
                let copy = *copies[taken].get_or_insert_with(|| {
                    let copy = assignments.copy_block(function, block);
                    let onward = function.blocks[copy].terminator.edges()[taken].clone();
                    function.blocks[copy].terminator = Terminator::Jump(onward);
                    copy
                });
                function.blocks[source].terminator.edges_mut()[index].target = copy;
            }
        }
    }
    assignments.resolve(function);
}

/// Which way the target of `edge` will branch.
fn outcome(function: &Function, edge: &Edge) -> Option<bool> {
    let target = &function.blocks[edge.target];
    let Terminator::Branch(condition, _) = target.terminator else { return None };
    let passed = |operand: Operand| {
        let position = target.parameters.iter().position(|&parameter| operand == parameter.into());
        position.map(|position| edge.arguments[position])
    };
    let word = |operand| match passed(operand).unwrap_or(operand) {
        Operand::Word(word) => Some(word),
        _ => None,
    };
    if let Some(argument) = passed(condition) {
        let is_record =
            function.defining(argument).is_some_and(|it| it.operation == Operation::Allocate);
        return argument.truth().or(is_record.then_some(true));
    }
    evaluate(function.defining(condition)?, word).map(|result| result != 0)
}
