//! A guess at how often each block runs, from the shape of its function alone.

use rustc_hash::FxHashMap;
use slotmap::SecondaryMap;
use splc_irs::Binary;
use splc_irs::ssa::{
    BlockId, Dominators, Edge, Flow, Function, Instruction, Loop, Loops, Terminator,
};
use splc_irs::stack::ONCE;

/// How many times a loop is taken to go round.
const ROUNDS: f64 = 8.0;

/// Loops nested deeper than this count no more, so that weights fit in a word.
const DEEPEST: usize = 7;

/// The least share of the rounds of its loop that a block is given. Without one, a long run of
/// tests would make all that follows it look equally unimportant.
const LEAST_SHARE: f64 = 1.0 / 16.0;

pub(crate) struct Weights {
    blocks: SecondaryMap<BlockId, f64>,
    edges: SecondaryMap<BlockId, [f64; 2]>,
}

impl Weights {
    pub(crate) fn of(function: &Function, flow: &Flow) -> Weights {
        let loops = Loops::of(flow, &Dominators::of(flow));
        let mut weights = Weights { blocks: SecondaryMap::new(), edges: SecondaryMap::new() };
        let exits = count_exits(function, &loops);
        let mut arriving = vec![0.0; flow.order().len()];
        arriving[0] = 1.0;
        for (position, &block) in flow.order().iter().enumerate() {
            let is_header = loops.around(block).is_some_and(|around| around.header == block);
            let most = ROUNDS.powi(loops.depth(block).min(DEEPEST) as i32);
            let runs = arriving[position] * if is_header { ROUNDS } else { 1.0 };
            let runs = runs.clamp(most * LEAST_SHARE, most);

            let edges = function.blocks[block].terminator.edges();
            let leaves = |edge| leaves_loop(&loops, block, edge);
            let exit_share =
                || 1.0 / (ROUNDS * loops.around(block).map_or(1.0, |around| exits[&around.header]));
            let first_share = match edges {
                [first, second] => match (leaves(first), leaves(second)) {
                    (true, false) => exit_share(),
                    (false, true) => 1.0 - exit_share(),
                    _ => chance_to_pass(function, &function.blocks[block].terminator),
                },
                _ => 1.0,
            };
            let leaving = [runs * first_share, runs * (1.0 - first_share)];
            for (edge, runs) in edges.iter().zip(leaving) {
                arriving[flow.position(edge.target)] += runs;
            }
            weights.blocks.insert(block, runs);
            weights.edges.insert(block, leaving);
        }
        weights
    }

    pub(crate) fn of_block(&self, block: BlockId) -> u32 {
        scale(self.blocks[block])
    }

    /// The weight of the first or the second edge out of `block`.
    pub(crate) fn of_edge(&self, block: BlockId, index: usize) -> u32 {
        scale(self.edges[block][index])
    }
}

fn leaves_loop(loops: &Loops, block: BlockId, edge: &Edge) -> bool {
    loops.around(block).is_some_and(|around| !loops.contains(around, edge.target))
}

/// How many ways there are out of each loop, by its header. Together they are taken once.
fn count_exits(function: &Function, loops: &Loops) -> FxHashMap<BlockId, f64> {
    let exits_of = |&block: &BlockId| {
        let edges = function.blocks[block].terminator.edges().iter();
        edges.filter(|edge| leaves_loop(loops, block, edge)).count() as f64
    };
    let count = |each: &Loop| (each.header, each.own_blocks.iter().map(exits_of).sum());
    loops.inner_first().iter().map(count).collect()
}

/// Two words are seldom equal, and a word is seldom zero.
fn chance_to_pass(function: &Function, branch: &Terminator) -> f64 {
    let test = branch.own_operands().first().and_then(|&test| function.defining(test));
    match test.and_then(Instruction::as_binary) {
        Some((Binary::Equal, ..)) => 0.25,
        Some((Binary::NotEqual, ..)) => 0.75,
        Some((operator, ..)) if operator.is_comparison() => 0.5,
        _ => 0.6,
    }
}

fn scale(runs: f64) -> u32 {
    (runs * f64::from(ONCE)).ceil() as u32
}
