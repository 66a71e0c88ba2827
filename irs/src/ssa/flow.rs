use super::{BlockId, Edge, Function};
use slotmap::SecondaryMap;
use smallvec::SmallVec;

/// Which blocks can be reached, in what order, and from where. Changing an edge outdates it.
pub struct Flow {
    order: Vec<BlockId>,
    nodes: SecondaryMap<BlockId, Node>,
}

#[derive(Default)]
struct Node {
    position: usize,
    predecessors: SmallVec<[BlockId; 2]>,
}

impl Flow {
    /// Analyses `function`. An edge to a block that does not exist is ignored.
    pub fn of(function: &Function) -> Flow {
        let mut nodes: SecondaryMap<BlockId, Node> =
            SecondaryMap::with_capacity(function.blocks.capacity());
        let mut order = Vec::with_capacity(function.blocks.len());
        let edges_of = |block| function.blocks.get(block).map(|block| block.terminator.edges());
        let mut path =
            Vec::from_iter(edges_of(function.entry).map(|edges| (function.entry, edges)));
        nodes.insert(function.entry, Node::default());
        while let Some((block, remaining)) = path.last_mut() {
            // The last edge is explored first, so that the first comes first in the reversed order.
            match remaining.split_off_last() {
                Some(&Edge { target, .. }) if !nodes.contains_key(target) => {
                    if let Some(edges) = edges_of(target) {
                        nodes.insert(target, Node::default());
                        path.push((target, edges));
                    }
                }
                Some(_) => {}
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        for (position, &block) in order.iter().enumerate() {
            nodes[block].position = position;
            for edge in function.blocks[block].terminator.edges() {
                if let Some(target) = nodes.get_mut(edge.target) {
                    target.predecessors.push(block);
                }
            }
        }
        Flow { order, nodes }
    }

    /// The reachable blocks in reverse postorder: each comes after all that dominate it.
    pub fn order(&self) -> &[BlockId] {
        &self.order
    }

    /// Whether any path leads from the entry to `block`.
    pub fn is_reachable(&self, block: BlockId) -> bool {
        self.nodes.contains_key(block)
    }

    /// Where a reachable `block` stands in [`Flow::order`].
    pub fn position(&self, block: BlockId) -> usize {
        self.nodes[block].position
    }

    /// The reachable blocks that jump to `block`, in order, and once for each edge.
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        self.nodes.get(block).map_or(&[], |node| &node.predecessors)
    }

    /// Whether any block can be reached again from itself.
    pub fn has_cycle(&self) -> bool {
        self.order.iter().any(|&block| self.is_jumped_back_to(block))
    }

    /// Whether an edge leads back to `block` from itself or a later one, as in every cycle.
    pub fn is_jumped_back_to(&self, block: BlockId) -> bool {
        self.predecessors(block)
            .last()
            .is_some_and(|&last| self.position(last) >= self.position(block))
    }

    /// Each edge into `block`, with the block that it leaves.
    pub fn incoming<'a>(
        &'a self,
        function: &'a Function,
        block: BlockId,
    ) -> impl Iterator<Item = (BlockId, &'a Edge)> {
        self.predecessors(block).chunk_by(BlockId::eq).flat_map(move |same| {
            let edges = function.blocks[same[0]].terminator.edges().iter();
            edges.filter(move |edge| edge.target == block).map(|edge| (same[0], edge))
        })
    }
}
