//! What the faulty passes know of a loop, and the edits that they share.

use nanopass::Span;
use splc_irs::ssa::{
    Assignments, BlockId, Dominators, Edge, Flow, Function, Instruction, Loops, Operand,
    Terminator, Value,
};
use splc_irs::{Binary, Effects, Operation};
use std::collections::HashMap;

/// An edge, as the block that it leaves and its position there.
pub(super) type EdgeAt = (BlockId, usize);

/// An innermost loop.
pub(super) struct Shape {
    /// The one block that jumps into it.
    pub preheader: BlockId,
    pub header: BlockId,
    /// In reverse postorder.
    pub blocks: Vec<BlockId>,
    pub back_edges: Vec<EdgeAt>,
    pub exits: Vec<EdgeAt>,
}

/// A parameter of the header to which each turn adds a constant.
pub(super) struct Induction {
    pub variable: Value,
    pub start: Operand,
    /// One for each back edge.
    pub steps: Vec<i32>,
}

/// The header's test, which stays in the loop while `variable comparison bound`.
pub(super) struct Counter {
    pub variable: Value,
    pub start: Operand,
    pub step: i32,
    pub comparison: Binary,
    pub bound: Operand,
    /// The position of the edge that stays.
    pub stay: usize,
}

/// Gives every innermost loop a preheader, and then lets `change` have each in turn.
pub(super) fn for_each_loop(
    function: &mut Function,
    change: impl Fn(&mut Function, &Shape) -> Option<()>,
) {
    let flow = Flow::of(function);
    function.remove_unreachable(&flow);
    let loops = Loops::of(&flow, &Dominators::of(&flow));
    let innermost = loops.inner_first().iter().filter(|it| it.is_innermost);
    for each in innermost.clone() {
        let outside = flow.order().iter().filter(|block| !each.own_blocks.contains(block));
        let entries = edges(function, outside, |target| target == each.header);
        if let [entry] = entries[..] {
            split(function, entry);
        } else {
            let preheader = function.add_block_before(each.header);
            entries.iter().for_each(|&entry| edge_mut(function, entry).target = preheader);
        }
    }
    for each in innermost {
        Shape::at(function, each.header).and_then(|shape| change(function, &shape));
    }
}

impl Shape {
    pub(super) fn at(function: &Function, header: BlockId) -> Option<Shape> {
        let flow = Flow::of(function);
        let loops = Loops::of(&flow, &Dominators::of(&flow));
        let found = loops.around(header).filter(|it| it.header == header && it.is_innermost)?;
        let blocks = found.own_blocks.clone();
        let outside = flow.order().iter().filter(|block| !blocks.contains(block));
        let [(preheader, _)] = edges(function, outside, |target| target == header)[..] else {
            return None;
        };
        let back_edges = edges(function, &blocks, |target| target == header);
        let exits = edges(function, &blocks, |target| !blocks.contains(&target));
        (function.blocks[preheader].terminator.edges().len() == 1).then_some(Shape {
            preheader,
            header,
            blocks,
            back_edges,
            exits,
        })
    }

    pub(super) fn instructions<'a>(
        &'a self,
        function: &'a Function,
    ) -> impl Iterator<Item = (Value, &'a Instruction)> {
        self.blocks.iter().flat_map(|&block| function.instructions_in(block))
    }

    pub(super) fn has(&self, function: &Function, operation: Operation) -> bool {
        self.instructions(function).any(|(_, it)| it.operation == operation)
    }

    pub(super) fn effects(&self, function: &Function) -> Effects {
        self.instructions(function).fold(Effects::PURE, |all, (_, it)| all | it.effects())
    }

    pub(super) fn defines(&self, function: &Function, operand: Operand) -> bool {
        let blocks = self.blocks.iter().map(|&block| &function.blocks[block]);
        blocks
            .flat_map(|it| it.parameters.iter().chain(&it.instructions))
            .any(|&it| operand == it.into())
    }

    pub(super) fn induction(&self, function: &Function, operand: Operand) -> Option<Induction> {
        let parameters = &function.blocks[self.header].parameters;
        let position = parameters.iter().position(|&it| operand == it.into())?;
        let argument = |at| edge(function, at).arguments[position];
        let step = |&back: &EdgeAt| match function.defining(argument(back))?.as_binary()? {
            (Binary::Add, old, Operand::Word(step)) if old == operand => Some(step),
            (Binary::Subtract, old, Operand::Word(step)) if old == operand => step.checked_neg(),
            _ => None,
        };
        let steps = self.back_edges.iter().map(step).collect::<Option<_>>()?;
        Some(Induction {
            variable: parameters[position],
            start: argument((self.preheader, 0)),
            steps,
        })
    }

    pub(super) fn counter(&self, function: &Function) -> Option<Counter> {
        let Terminator::Branch(test, _) = function.blocks[self.header].terminator else {
            return None;
        };
        let stay = 1 - self.exits.iter().find(|exit| exit.0 == self.header)?.1;
        let (operator, left, bound) = function.defining(test)?.as_binary()?;
        let comparison = [operator, operator.negated()?][stay];
        let Induction { variable, start, steps } = self.induction(function, left)?;
        (steps.iter().all(|&step| step == steps[0]) && !self.defines(function, bound))
            .then(|| Counter { variable, start, step: steps[0], comparison, bound, stay })
    }

    /// Adds an instruction just before the loop.
    pub(super) fn prepare(
        &self,
        function: &mut Function,
        operation: impl Into<Operation>,
        operands: &[Operand],
    ) -> Operand {
        function.append(self.preheader, operation, operands, Span::NONE).into()
    }

    /// Adds a copy of the loop that nothing enters yet, and gives the copy of each block.
    pub(super) fn copy(
        &self,
        function: &mut Function,
        assignments: &mut Assignments,
    ) -> HashMap<BlockId, BlockId> {
        let copy = |&block: &BlockId| (block, assignments.copy_block(function, block));
        let copies: HashMap<_, _> = self.blocks.iter().map(copy).collect();
        for &copy in copies.values() {
            for edge in function.blocks[copy].terminator.edges_mut() {
                edge.target = *copies.get(&edge.target).unwrap_or(&edge.target);
            }
        }
        copies
    }
}

impl Counter {
    /// The start and the bound, if both are constants.
    pub(super) fn range(&self) -> Option<(i64, i64)> {
        match (self.start, self.bound) {
            (Operand::Word(start), Operand::Word(bound)) => Some((start.into(), bound.into())),
            _ => None,
        }
    }
}

pub(super) fn edge(function: &Function, (block, position): EdgeAt) -> &Edge {
    &function.blocks[block].terminator.edges()[position]
}

pub(super) fn edge_mut(function: &mut Function, (block, position): EdgeAt) -> &mut Edge {
    &mut function.blocks[block].terminator.edges_mut()[position]
}

/// Has a block take this edge always.
pub(super) fn decide(function: &mut Function, at: EdgeAt) {
    function.blocks[at.0].terminator = Terminator::Jump(edge(function, at).clone());
}

/// Puts an empty block on an edge.
pub(super) fn split(function: &mut Function, at: EdgeAt) -> BlockId {
    let target = function.add_block();
    let old = std::mem::replace(edge_mut(function, at), Edge { target, arguments: Vec::new() });
    function.blocks[target].terminator = Terminator::Jump(old);
    target
}

fn edges<'a>(
    function: &Function,
    sources: impl IntoIterator<Item = &'a BlockId>,
    is_wanted: impl Fn(BlockId) -> bool,
) -> Vec<EdgeAt> {
    let count = |block: BlockId| function.blocks[block].terminator.edges().len();
    let all = sources.into_iter().flat_map(|&block| (0..count(block)).map(move |at| (block, at)));
    all.filter(|&at| is_wanted(edge(function, at).target)).collect()
}
