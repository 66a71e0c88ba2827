use nanopass::pass;
use splc_irs::ssa::{Block, Edge, Flow, Function, Terminator};
use splc_irs::words::Program;

/// Gives each path to a block that only returns a `return` of its own.
///
/// The paths then need not agree on where the result is, nor on the size of the frame.
#[pass]
pub(super) fn duplicate_returns(program: &mut Program) {
    for function in program.0.functions.values_mut() {
        // Going backwards, a block that comes to only return is seen before those that jump to it.
        for &block in Flow::of(function).order().iter().rev() {
            let mut terminator = std::mem::take(&mut function.blocks[block].terminator);
            match &mut terminator {
                Terminator::Jump(edge) => {
                    terminator = return_behind(edge, function).unwrap_or(terminator);
                }
                other => other.edges_mut().iter_mut().for_each(|edge| redirect(edge, function)),
            }
            function.blocks[block].terminator = terminator;
        }
    }
}

fn redirect(edge: &mut Edge, function: &mut Function) {
    if let Some(terminator) = return_behind(edge, function) {
        let target = function.blocks.insert(Block { terminator, ..Block::default() });
        *edge = Edge { target, arguments: Vec::new() };
    }
}

fn return_behind(edge: &Edge, function: &Function) -> Option<Terminator> {
    let target = &function.blocks[edge.target];
    let ([], &Terminator::Return(result)) = (&target.instructions[..], &target.terminator) else {
        return None;
    };
    let position = target.parameters.iter().position(|&each| result == each.into());
    Some(Terminator::Return(position.map_or(result, |position| edge.arguments[position])))
}
