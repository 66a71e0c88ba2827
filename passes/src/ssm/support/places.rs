//! Which places of a function in `slots` hold something that is still needed.

use splc_irs::stack::Place;
use splc_irs::stack::slots::{Block, Expr, ExprForm, Function, Statement, StatementForm};
use std::collections::BTreeSet;

/// A set of places, one to a bit. It has room for `MP` and the lowest [`SLOTS`] slots only.
pub(crate) type Places = u64;

pub(crate) const SLOTS: u32 = Places::BITS - 1;

pub(crate) fn only(place: Place) -> Places {
    match place {
        Place::Slot(slot) if slot < SLOTS => 1 << slot,
        Place::Slot(_) => 0,
        Place::Mp => 1 << SLOTS,
    }
}

pub(crate) fn slots_below(height: u32) -> Places {
    (1 << height.min(SLOTS)) - 1
}

/// The height of the frame before each statement of `block`, and then before its exit.
pub(crate) fn heights(block: &Block) -> impl Iterator<Item = u32> {
    let after_each = block.statements.iter().scan(block.height, |height, statement| {
        *height = match &*statement.form {
            StatementForm::Push { value } => *height - value.taken() + 1,
            StatementForm::Perform { effect } => *height - effect.taken(),
            StatementForm::Pop { .. } => *height - 1,
            StatementForm::Resize { height } => *height,
        };
        Some(*height)
    });
    std::iter::once(block.height).chain(after_each)
}

/// For each block, the places that are live before each statement, and then before its exit.
pub(crate) fn live_places(function: &Function) -> Vec<Vec<Places>> {
    let blocks = &function.blocks;
    let transfers: Vec<_> = blocks.iter().map(transfers).collect();
    let mut predecessors = vec![Vec::new(); blocks.len()];
    for (index, block) in blocks.iter().enumerate() {
        block.exit.targets().iter().for_each(|target| predecessors[target.index()].push(index));
    }

    // A block comes up again only when a set has grown, which can happen 64 times at most.
    // Taking the last first, it seldom happens at all.
    let mut live: Vec<_> = transfers.iter().map(|steps| vec![0; steps.len()]).collect();
    let mut pending: BTreeSet<_> = (0..blocks.len()).collect();
    while let Some(index) = pending.pop_last() {
        let before = live[index][0];
        let mut places =
            blocks[index].exit.targets().iter().fold(0, |all, to| all | live[to.index()][0]);
        for (live, &(reads, writes)) in live[index].iter_mut().zip(&transfers[index]).rev() {
            places = places & !writes | reads;
            *live = places;
        }
        if places != before {
            pending.extend(&predecessors[index]);
        }
    }
    live
}

/// What each statement reads and writes, and then the exit.
fn transfers(block: &Block) -> Vec<(Places, Places)> {
    let transfer = |(statement, height): (&Statement, u32)| match &*statement.form {
        StatementForm::Push { value } => {
            (reads(statement.values()), only(Place::Slot(height - value.taken())))
        }
        StatementForm::Perform { .. } => (reads(statement.values()), 0),
        StatementForm::Pop { place } => (only(Place::Slot(height - 1)), only(*place)),
        StatementForm::Resize { .. } => (0, 0),
    };
    let statements = block.statements.iter().zip(heights(block)).map(transfer);
    statements.chain([(reads(block.exit.values()), 0)]).collect()
}

pub(crate) fn reads(values: &[Expr]) -> Places {
    let mut places = 0;
    for value in values {
        value.for_each(&mut |node| match *node.form {
            ExprForm::Local { place } => places |= only(place),
            ExprForm::Take { slot } => places |= only(Place::Slot(slot)),
            _ => {}
        });
    }
    places
}
