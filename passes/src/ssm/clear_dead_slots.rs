//! A slot keeps its word after its variable has died, and a conservative collector cannot tell:
//!
//! ```text
//! var first = 0 : [];
//! var last = first;                   `first` is dead from here on...
//! while (..) {
//!     last.tl = 0 : [];               ...but its slot would keep every cell of this list alive
//!     last = last.tl;
//! }
//! ```
//!
//! A slot is *stale* if it may hold an address. A forward analysis finds those, and liveness tells
//! which of them are dead.

use super::support::places::{Places, SLOTS, heights, live_places, only, reads, slots_below};
use crate::shared::reachable;
use nanopass::{Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Operation;
use splc_irs::stack::slots::{Block, Expr, ExprForm, Function, Program, Statement, StatementForm};
use splc_irs::stack::{Label, ONCE, Place};
use std::collections::BTreeSet;

/// Zeroes the dead slots that may hold an address, before a long stretch of allocation.
///
/// The collector takes every word of the stack for a root, and one stale address of the head of a
/// queue would keep all that ever went through it. The stretches are loops, and calls that loop or
/// recurse. A function that calls itself is left alone, since it would pay at every level.
#[pass]
pub(super) fn clear_dead_slots(program: &mut Program) {
    let mut callers: FxHashMap<Symbol, Vec<Symbol>> = FxHashMap::default();
    let (mut allocating, mut repeating, mut recursive) =
        (Vec::new(), Vec::new(), FxHashSet::default());
    for Function { name, blocks, .. } in &program.functions {
        for value in blocks.iter().flat_map(Block::values) {
            value.for_each(&mut |node| match node.as_address() {
                Some(callee) if callee == *name => _ = recursive.insert(callee),
                Some(callee) => callers.entry(callee).or_default().push(*name),
                None if node.operation() == Some(Operation::Allocate) => allocating.push(*name),
                None => {}
            });
        }
        if recursive.contains(name) || blocks.iter().any(|block| block.weight > ONCE) {
            repeating.push(*name);
        }
    }
    let with_callers = |functions| {
        reachable(functions, |name, next| next.extend(callers.get(&name).into_iter().flatten()))
    };
    let callees =
        Callees { allocating: with_callers(allocating), repeating: with_callers(repeating) };
    for function in &mut program.functions {
        if callees.is_long(function.name) && !recursive.contains(&function.name) {
            clear(function, &callees);
        }
    }
}

struct Callees {
    allocating: FxHashSet<Symbol>,
    repeating: FxHashSet<Symbol>,
}

impl Callees {
    fn allocates(&self, node: &Expr) -> bool {
        node.operation() == Some(Operation::Allocate)
            || node.as_address().is_some_and(|name| self.allocating.contains(&name))
    }

    fn allocates_for_long(&self, node: &Expr) -> bool {
        let callee = node.operands().last().and_then(Expr::as_address);
        node.operation() == Some(Operation::Call) && callee.is_some_and(|name| self.is_long(name))
    }

    fn is_long(&self, function: Symbol) -> bool {
        self.allocating.contains(&function) && self.repeating.contains(&function)
    }
}

/// For each block, whether it leads into a loop that allocates.
///
/// The blocks are in reverse postorder, so a loop reaches from its header to the last block that
/// jumps back to it. Only those that merely resize the frame may be out of place.
fn loop_entries(blocks: &[Block], callees: &Callees) -> Vec<bool> {
    let only_resizes = |block: &Block| {
        block.exit.targets().len() == 1
            && matches!(&block.statements[..], [only] if only.values().is_empty())
    };
    let edges = || {
        let sources = blocks.iter().filter(|block| !only_resizes(block));
        sources.flat_map(|block| {
            block.exit.targets().into_iter().map(|target| match &blocks[target.index()] {
                between if only_resizes(between) => (block.label, between.exit.targets()[0]),
                _ => (block.label, target),
            })
        })
    };
    let allocating = blocks.iter().filter(|block| does(block, &|node| callees.allocates(node)));
    let allocating: BTreeSet<_> = allocating.map(|block| block.label).collect();
    let is_back_edge =
        |&(from, to): &(Label, Label)| to <= from && allocating.range(to..=from).next().is_some();
    let headers: FxHashSet<_> = edges().filter(is_back_edge).map(|(_, header)| header).collect();

    let mut entries = vec![false; blocks.len()];
    edges().for_each(|(from, to)| entries[from.index()] |= from < to && headers.contains(&to));
    entries
}

fn clear(function: &mut Function, callees: &Callees) {
    let live = live_places(function);
    let blocks = &mut function.blocks;
    let loop_follows = loop_entries(blocks, callees);
    let clearable = slots_below(SLOTS) & !only(Place::Slot(function.arity));
    let mut stale_on_entry = vec![0; blocks.len()];
    stale_on_entry[0] = slots_below(function.arity);

    // The first round only learns what comes back round the loops.
    for is_final in [false, true] {
        for (index, block) in blocks.iter_mut().enumerate() {
            let mut stale = stale_on_entry[index];
            let mut clearances = Vec::new();
            for (position, height) in heights(block).enumerate() {
                let statement = block.statements.get(position);
                let values = statement.map_or(block.exit.values(), Statement::values);
                let is_long =
                    values.iter().any(|value| value.any(&|node| callees.allocates_for_long(node)));
                if is_long || statement.is_none() && loop_follows[index] {
                    let dead = stale & !live[index][position] & slots_below(height) & clearable;
                    clearances.push((position, dead));
                    stale &= !dead;
                }
                stale = statement.map_or(stale, |statement| stale_after(statement, height, stale));
            }
            block.exit.targets().iter().for_each(|target| stale_on_entry[target.index()] |= stale);
            if is_final {
                insert(block, &clearances);
            }
        }
    }
}

/// Follows which places may hold an address.
fn stale_after(statement: &Statement, height: u32, stale: Places) -> Places {
    let set = |place, holds: bool| if holds { stale | only(place) } else { stale & !only(place) };
    match &*statement.form {
        StatementForm::Push { value } => {
            let may_be_address = match *value.form {
                ExprForm::Word { .. } | ExprForm::Address { .. } => false,
                ExprForm::Local { .. } | ExprForm::Take { .. } => {
                    stale & reads(statement.values()) != 0
                }
                ExprForm::Apply { operation, .. } => !matches!(
                    operation,
                    Operation::Binary(_) | Operation::Unary(_) | Operation::Host(_)
                ),
            };
            set(Place::Slot(height - value.taken()), may_be_address)
        }
        StatementForm::Pop { place } => set(*place, stale & only(Place::Slot(height - 1)) != 0),
        StatementForm::Resize { height: new } => stale | slots_below(*new) & !slots_below(height),
        StatementForm::Perform { .. } => stale,
    }
}

fn insert(block: &mut Block, clearances: &[(usize, Places)]) {
    let mut old = std::mem::take(&mut block.statements).into_iter();
    let mut copied = 0;
    for &(position, dead) in clearances.iter().filter(|&&(_, dead)| dead != 0) {
        block.statements.extend(old.by_ref().take(position - copied));
        copied = position;
        for place in (0..SLOTS).map(Place::Slot).filter(|&place| dead & only(place) != 0) {
            block.statements.extend([Statement::push(Expr::word(0)), Statement::pop(place)]);
        }
    }
    block.statements.extend(old);
}

fn does(block: &Block, holds: &impl Fn(&Expr) -> bool) -> bool {
    block.values().any(|value| value.any(holds))
}
