//! Guesses which way each branch goes. What is unlikely is put out of line, so that the likely way
//! falls through: a processor takes at most one branch in a cycle, but can pass two.

use splc_irs::Binary;
use splc_irs::ssa::{BlockId, Flow, Function, Operand, Terminator};
use splc_irs::words::SLOW_PREFIX;

/// Whether `block` faults or leads to a slow routine.
pub(super) fn is_rare(function: &Function, block: BlockId) -> bool {
    let mut mentioned = function.operands_in(block).filter_map(Operand::address);
    matches!(function.blocks[block].terminator, Terminator::Unreachable)
        || mentioned.any(|name| name.as_str().starts_with(SLOW_PREFIX))
}

/// The position of the edge from `block` that is seldom taken, if there is reason to think that one is.
///
/// A loop is likely to be entered, and to go round. Otherwise a word is unlikely to equal a given number.
pub(super) fn unlikely_edge(function: &Function, flow: &Flow, block: BlockId) -> Option<usize> {
    let Terminator::Branch(condition, edges) = &function.blocks[block].terminator else {
        return None;
    };
    let leads_to_loop = |target: BlockId| match &function.blocks[target].terminator {
        _ if flow.is_jumped_back_to(target) => true,
        Terminator::Jump(next) => {
            flow.is_jumped_back_to(next.target)
                && flow.position(next.target) > flow.position(target)
        }
        _ => false,
    };
    if edges.iter().any(|edge| flow.position(edge.target) <= flow.position(block)) {
        return None;
    }
    match edges.each_ref().map(|edge| leads_to_loop(edge.target)) {
        [true, false] => Some(1),
        [false, true] => Some(0),
        _ => match function.defining(*condition).and_then(|test| test.as_binary()) {
            Some((Binary::Equal, _, Operand::Word(_))) => Some(0),
            Some((Binary::NotEqual, _, Operand::Word(_))) => Some(1),
            Some(_) => None,
            None => Some(1),
        },
    }
}

/// Whether `block` is the whole of an unlikely way. Moving only the start of one would add jumps.
pub(super) fn is_unlikely_arm(function: &Function, flow: &Flow, block: BlockId) -> bool {
    let [source] = *flow.predecessors(block) else { return false };
    let unlikely = unlikely_edge(function, flow, source);
    unlikely.is_some_and(|edge| function.blocks[source].terminator.edges()[edge].target == block)
        && function.instructions_in(block).all(|(_, each)| !each.operation.allocates())
        && function.blocks[block].terminator.edges().len() <= 1
        && function.blocks[block]
            .terminator
            .edges()
            .iter()
            .all(|edge| flow.predecessors(edge.target).len() > 1)
}
