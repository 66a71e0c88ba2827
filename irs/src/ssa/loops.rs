use super::{BlockId, Dominators, Flow, Function};
use slotmap::SecondaryMap;

/// The natural loops of a function: cycles that are entered through one block, their header.
pub struct Loops {
    loops: Vec<Loop>,
    innermost: SecondaryMap<BlockId, usize>,
}

/// One natural loop.
#[derive(Debug)]
pub struct Loop {
    /// The block that dominates the others.
    pub header: BlockId,
    /// The blocks that are in no loop nested in this one, in reverse postorder.
    pub own_blocks: Vec<BlockId>,
    /// The blocks that jump back to the header, once for each edge.
    pub latches: Vec<BlockId>,
    /// Whether no other loop is nested in it.
    pub is_innermost: bool,
    /// How many loops contain its blocks, itself included.
    pub depth: usize,
    parent: Option<usize>,
}

impl Loop {
    /// The blocks outside the loop that jump to its header, once for each edge.
    pub fn entries(&self, flow: &Flow) -> impl Iterator<Item = BlockId> {
        let sources = flow.predecessors(self.header).iter().copied();
        sources.filter(|source| !self.latches.contains(source))
    }

    /// The one block that leads into the loop and nowhere else, if there is such a block.
    pub fn preheader(&self, function: &Function, flow: &Flow) -> Option<BlockId> {
        let mut entries = self.entries(flow);
        let only = entries.next().filter(|_| entries.next().is_none())?;
        (function.blocks[only].terminator.edges().len() == 1).then_some(only)
    }

    /// Gives the loop a new, empty preheader. `flow` and the [`Loops`] will not know that block.
    pub fn add_preheader(&self, function: &mut Function, flow: &Flow) -> BlockId {
        let preheader = function.add_block_before(self.header);
        self.entries(flow).for_each(|source| function.redirect(source, self.header, preheader));
        preheader
    }
}

impl Loops {
    /// Finds the loops.
    pub fn of(flow: &Flow, dominators: &Dominators) -> Loops {
        let mut found = Loops { loops: Vec::new(), innermost: SecondaryMap::new() };
        // For each loop, one that contains it, so that a finished nest is crossed in few steps.
        let mut outer = Vec::new();
        for &header in flow.order().iter().rev() {
            let sources = flow.predecessors(header).iter().copied();
            let latches: Vec<_> =
                sources.filter(|&source| dominators.dominates(header, source)).collect();
            if !latches.is_empty() {
                found.add(header, latches, flow, &mut outer);
            }
        }
        for &block in flow.order() {
            if let Some(&index) = found.innermost.get(block) {
                found.loops[index].own_blocks.push(block);
            }
        }
        for index in (0..found.loops.len()).rev() {
            found.loops[index].depth +=
                found.loops[index].parent.map_or(0, |at| found.loops[at].depth);
        }
        found
    }

    /// All loops, each before those that contain it.
    pub fn inner_first(&self) -> &[Loop] {
        &self.loops
    }

    /// The innermost loop that contains `block`.
    pub fn around(&self, block: BlockId) -> Option<&Loop> {
        self.innermost.get(block).map(|&index| &self.loops[index])
    }

    /// The loop that `inner` is directly nested in.
    pub fn outer(&self, inner: &Loop) -> Option<&Loop> {
        inner.parent.map(|index| &self.loops[index])
    }

    /// How many loops contain `block`.
    pub fn depth(&self, block: BlockId) -> usize {
        self.around(block).map_or(0, |around| around.depth)
    }

    /// Whether `block` is in `outer`, or in a loop nested in it.
    pub fn contains(&self, outer: &Loop, block: BlockId) -> bool {
        let enclosing = std::iter::successors(self.around(block), |inner| self.outer(inner));
        enclosing
            .take_while(|each| each.depth >= outer.depth)
            .any(|each| each.header == outer.header)
    }

    /// The edges that leave `outer`, as their sources and targets. A return is no edge.
    pub fn exits(&self, outer: &Loop, function: &Function) -> Vec<(BlockId, BlockId)> {
        let nest = self.loops.iter().filter(|each| self.contains(outer, each.header));
        let edges = nest.flat_map(|each| &each.own_blocks).flat_map(|&source| {
            function.blocks[source].terminator.edges().iter().map(move |edge| (source, edge.target))
        });
        edges.filter(|&(_, target)| !self.contains(outer, target)).collect()
    }

    /// Walks back from the latches to the header, adopting the loops on the way.
    fn add(
        &mut self,
        header: BlockId,
        mut pending: Vec<BlockId>,
        flow: &Flow,
        outer: &mut Vec<usize>,
    ) {
        let index = self.loops.len();
        self.loops.push(Loop {
            header,
            own_blocks: Vec::new(),
            latches: pending.clone(),
            is_innermost: true,
            depth: 1,
            parent: None,
        });
        outer.push(index);
        self.innermost.insert(header, index);
        while let Some(block) = pending.pop() {
            let Some(&(mut nested)) = self.innermost.get(block) else {
                self.innermost.insert(block, index);
                pending.extend(flow.predecessors(block));
                continue;
            };
            while outer[nested] != nested {
                outer[nested] = outer[outer[nested]];
                nested = outer[nested];
            }
            if nested != index {
                (outer[nested], self.loops[nested].parent) = (index, Some(index));
                self.loops[index].is_innermost = false;
                pending.extend(flow.predecessors(self.loops[nested].header));
            }
        }
    }
}
