//! A guess at how often each block runs, from the shape of its function alone.

use slotmap::SecondaryMap;
use splc_irs::ssa::{BlockId, Dominators, Flow, Function, Loops};
use splc_irs::stack::ONCE;

/// How many times a loop is taken to go round.
const ROUNDS: f64 = 8.0;

/// Loops nested deeper than this count no more, so that weights fit in a word.
const DEEPEST: usize = 7;

/// The least share of the rounds of its loop that a block is given. Without one, a long run of
/// tests would make all that follows it look equally unimportant.
const LEAST_SHARE: f64 = 1.0 / 16.0;

pub struct Weights {
    blocks: SecondaryMap<BlockId, f64>,
    edges: SecondaryMap<BlockId, [f64; 2]>,
}

impl Weights {
    pub fn of(function: &Function, flow: &Flow) -> Weights {
        let loops = Loops::of(flow, &Dominators::of(flow));
        let mut weights = Weights { blocks: SecondaryMap::new(), edges: SecondaryMap::new() };
        let mut arriving = vec![0.0; flow.order().len()];
        arriving[0] = 1.0;
        for (position, &block) in flow.order().iter().enumerate() {
            let is_header = loops.around(block).is_some_and(|around| around.header == block);
            let most = ROUNDS.powi(loops.depth(block).min(DEEPEST) as i32);
            let runs = arriving[position] * if is_header { ROUNDS } else { 1.0 };
            let runs = runs.clamp(most * LEAST_SHARE, most);

            let edges = function.blocks[block].terminator.edges();
            let stays =
                |target| loops.around(block).is_none_or(|around| loops.contains(around, target));
            let first_share = match edges {
                [first, second] => match (stays(first.target), stays(second.target)) {
                    (true, false) => 1.0 - 1.0 / ROUNDS,
                    (false, true) => 1.0 / ROUNDS,
                    _ => 0.5,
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

    pub fn of_block(&self, block: BlockId) -> u32 {
        scale(self.blocks[block])
    }

    /// The weight of the first or the second edge out of `block`.
    pub fn of_edge(&self, block: BlockId, index: usize) -> u32 {
        scale(self.edges[block][index])
    }
}

fn scale(runs: f64) -> u32 {
    (runs * f64::from(ONCE)).ceil() as u32
}
