use super::Budget;
use nanopass::{Context, pass};
use splc_irs::ssa::{Assignments, Dominators, Flow, Function, Loop, Loops, Program};

/// The most instructions that are copied for one loop.
const MAX_COPIED: usize = 8;
/// Repairing SSA takes time in the square of the depth of a nest of rotated loops.
const MAX_DEPTH: usize = 16;

/// Tests a loop's condition once before it, and then at its end.
///
/// Each turn saves a jump, and the body is sure to run once the loop is entered, which lets
/// `hoist-invariants` move checks and reads out of it.
#[pass]
pub(super) fn rotate_loops(program: &mut Program, context: &Context) {
    if Budget::reaches(context, Budget::LAVISH) {
        program.functions.values_mut().for_each(rotate);
    }
}

fn rotate(function: &mut Function) {
    let flow = Flow::of(function);
    if !flow.has_cycle() {
        return;
    }
    let dominators = Dominators::of(&flow);
    let loops = Loops::of(&flow, &dominators);
    let mut headers: Vec<_> = loops
        .inner_first()
        .iter()
        .filter(|it| tests_first(function, &loops, it))
        .map(|it| it.header)
        .collect();
    // One header may lead straight to a later one. Its copy must inherit that edge as it ends up.
    headers.sort_by_key(|&header| std::cmp::Reverse(flow.position(header)));
    let mut assignments = Assignments::default();
    for header in headers {
        let guard = assignments.copy_block(function, header);
        for &source in
            flow.predecessors(header).iter().filter(|&&it| !dominators.dominates(header, it))
        {
            function.redirect(source, header, guard);
        }
    }
    assignments.resolve(function);
}

fn tests_first(function: &Function, loops: &Loops, candidate: &Loop) -> bool {
    let header = &function.blocks[candidate.header];
    let edges = header.terminator.edges();
    candidate.depth <= MAX_DEPTH
        && header.instructions.len() <= MAX_COPIED
        && edges.iter().all(|edge| edge.target != candidate.header)
        && edges.iter().any(|edge| !loops.contains(candidate, edge.target))
}
