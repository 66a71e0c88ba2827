use super::support::union_find::singletons;
use nanopass::pass;
use splc_irs::stack::Label;
use splc_irs::stack::slots::{Block, Program};
use std::cmp::Reverse;

/// Orders the blocks so that the most frequent jumps fall through, and drops the empty ones.
///
/// A conditional branch takes one step whether it is taken or not, so all that counts is how
/// often a `bra` runs. Blocks are strung into chains, in order of what each link saves.
#[pass]
pub(super) fn lay_out_blocks(program: &mut Program) {
    for function in program.functions.iter_mut().filter(|function| function.blocks.len() > 1) {
        bypass_empty_blocks(&mut function.blocks);
        let order = order(&function.blocks);
        rearrange(&mut function.blocks, &order);
    }
}

fn bypass_empty_blocks(blocks: &mut [Block]) {
    // In a cycle of empty blocks the last link joins a set to itself, so one of them stays.
    let mut destinations = singletons(blocks.len());
    for block in blocks.iter().filter(|block| block.statements.is_empty()) {
        if let [target] = block.exit.targets()[..] {
            destinations.union(block.label.index(), target.index());
        }
    }
    for target in blocks.iter_mut().flat_map(|block| block.exit.targets_mut()) {
        *target = Label(destinations.find(target.index()).0 as u32);
    }
}

fn order(blocks: &[Block]) -> Vec<usize> {
    let reachable = reachable(blocks);
    let mut links = Vec::new();
    for block in blocks.iter().filter(|block| reachable[block.label.index()]) {
        // A branch that no target follows needs a `bra` only for its rarer way.
        let targets = block.exit.targets();
        let weights = targets.iter().map(|target| blocks[target.index()].weight);
        let saving = match targets.len() {
            1 => block.weight,
            _ => weights.fold(block.weight / 2, u32::min),
        };
        let rank = (Reverse(saving), targets.len());
        links.extend(targets.iter().map(|target| (rank, block.label.index(), target.index())));
    }
    links.sort_unstable();

    let mut chains = singletons(blocks.len());
    let (mut next, mut is_head) = (vec![None; blocks.len()], reachable);
    for (_, from, to) in links {
        if next[from].is_none() && is_head[to] && !chains.unioned(from, to) {
            (next[from], is_head[to]) = (Some(to), false);
            chains.union(to, from);
        }
    }
    let heads = (0..blocks.len()).filter(|&block| is_head[block]);
    heads.flat_map(|head| std::iter::successors(Some(head), |&block| next[block])).collect()
}

fn reachable(blocks: &[Block]) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; blocks.len()], vec![Label(0)]);
    while let Some(label) = pending.pop() {
        if !std::mem::replace(&mut reached[label.index()], true) {
            pending.extend(blocks[label.index()].exit.targets());
        }
    }
    reached
}

fn rearrange(blocks: &mut Vec<Block>, order: &[usize]) {
    let mut labels = vec![Label(0); blocks.len()];
    (0..).zip(order).for_each(|(position, &old)| labels[old] = Label(position));
    let mut unplaced: Vec<_> = blocks.drain(..).map(Some).collect();
    blocks.extend(order.iter().filter_map(|&old| unplaced[old].take()));
    for block in blocks {
        for label in block.exit.targets_mut().into_iter().chain([&mut block.label]) {
            *label = labels[label.index()];
        }
    }
}
