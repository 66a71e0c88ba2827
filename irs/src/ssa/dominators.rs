use super::{BlockId, Flow};
use slotmap::SecondaryMap;
use smallvec::SmallVec;
use std::ops::Range;

/// The dominator tree of the reachable blocks. One block dominates another if every path from the
/// entry to the other passes through it.
pub struct Dominators {
    nodes: SecondaryMap<BlockId, Node>,
    walk: Vec<TreeStep>,
}

struct Node {
    parent: Option<BlockId>,
    /// The part of the walk that is spent in this block's subtree.
    extent: Range<usize>,
}

/// One step of a depth-first walk over the dominator tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeStep {
    /// Goes down to a block. What was learnt in the blocks above it still holds.
    Enter(BlockId),
    /// Comes back from a block, and from all that it dominates.
    Leave(BlockId),
}

impl Dominators {
    /// Finds the tree, by Cooper, Harvey and Kennedy's iteration over reverse postorder.
    pub fn of(flow: &Flow) -> Dominators {
        let order = flow.order();
        let parents = immediate_dominators(flow);

        // Children come after their parent in the order, so two sweeps place every subtree.
        let mut sizes = vec![2; order.len()];
        for position in (1..order.len()).rev() {
            sizes[parents[position]] += sizes[position];
        }
        let mut next_free = vec![0; order.len()];
        let mut nodes = SecondaryMap::with_capacity(order.len());
        let mut walk = Vec::from_iter(order.iter().flat_map(|&block| [TreeStep::Enter(block); 2]));
        for (position, &block) in order.iter().enumerate() {
            let start = next_free[parents[position]];
            let end = start + sizes[position];
            next_free[parents[position]] = end;
            next_free[position] = start + 1;
            (walk[start], walk[end - 1]) = (TreeStep::Enter(block), TreeStep::Leave(block));
            let parent = (position > 0).then(|| order[parents[position]]);
            nodes.insert(block, Node { parent, extent: start..end });
        }
        Dominators { nodes, walk }
    }

    /// The nearest other block that dominates `block`. The entry has none.
    pub fn parent(&self, block: BlockId) -> Option<BlockId> {
        self.nodes[block].parent
    }

    /// Whether `above` dominates `below`. A block dominates itself.
    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        self.nodes[above].extent.contains(&self.nodes[below].extent.start)
    }

    /// A walk over the whole tree, which takes siblings in reverse postorder. It needs no recursion.
    pub fn walk(&self) -> &[TreeStep] {
        &self.walk
    }

    /// For each block, the joins at which its dominance ends. A block with none has no entry.
    pub fn frontiers(&self, flow: &Flow) -> SecondaryMap<BlockId, SmallVec<[BlockId; 2]>> {
        let mut frontiers: SecondaryMap<BlockId, SmallVec<_>> = SecondaryMap::new();
        for &join in flow.order() {
            for &source in flow.predecessors(join) {
                let above = std::iter::successors(Some(source), |&block| self.parent(block));
                for block in above.take_while(|&block| Some(block) != self.parent(join)) {
                    let frontier = frontiers.entry(block).expect("the block exists").or_default();
                    if frontier.last() == Some(&join) {
                        break;
                    }
                    frontier.push(join);
                }
            }
        }
        frontiers
    }
}

/// Blocks are given by their position in the order. The entry is its own dominator.
fn immediate_dominators(flow: &Flow) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut parents = vec![UNKNOWN; flow.order().len()];
    parents[0] = 0;
    // For each block, the last search that climbed past it.
    let (mut climbed, mut search) = (vec![0; parents.len()], 0_usize);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (position, &block) in flow.order().iter().enumerate().skip(1) {
            search += 1;
            // No block is climbed twice, so a join of many edges takes linear time.
            let common_ancestor = |mut found: usize, mut other: usize| {
                while found != other {
                    if found > other {
                        found = parents[found];
                    } else if std::mem::replace(&mut climbed[other], search) == search {
                        break;
                    } else {
                        other = parents[other];
                    }
                }
                found
            };
            let sources =
                flow.predecessors(block).iter().rev().map(|&source| flow.position(source));
            let known = sources.filter(|&source| parents[source] != UNKNOWN);
            let parent = known.reduce(common_ancestor).expect("an earlier block jumps here");
            changed |= std::mem::replace(&mut parents[position], parent) != parent;
        }
    }
    parents
}
