//! The liveness of references: which are live across a call, and at which calls they no longer are.
//!
//! A position in a block is the index of an instruction. The terminator comes after the last.

use rustc_hash::{FxHashMap, FxHashSet};
use slotmap::SecondaryMap;
use splc_irs::Operation;
use splc_irs::ssa::{BlockId, Flow, Function, Value};

#[derive(Default)]
pub(super) struct Lifetimes {
    /// A slot for each reference that is live across a call.
    pub slots: SecondaryMap<Value, u32>,
    /// For a call, the slots that may still hold a value which is dead after it.
    pub stale: SecondaryMap<Value, Vec<u32>>,
}

impl Lifetimes {
    pub(super) fn of(function: &Function, references: &SecondaryMap<Value, ()>) -> Lifetimes {
        let (index, mut lifetimes) = (Index::of(function), Lifetimes::default());
        for &block in index.flow.order() {
            let parameters = function.blocks[block].parameters.iter().map(|&value| (value, 0));
            let results = function.blocks[block].instructions.iter().copied().zip(1..);
            for (value, start) in parameters.chain(results) {
                if references.contains_key(value)
                    && let Some(calls) = index.first_calls_after_death(value, block, start)
                {
                    let slot = lifetimes.slots.len() as u32;
                    lifetimes.slots.insert(value, slot);
                    for call in calls {
                        lifetimes.stale.entry(call).expect("it exists").or_default().push(slot);
                    }
                }
            }
        }
        lifetimes
    }
}

struct Index<'a> {
    function: &'a Function,
    flow: Flow,
    /// The positions of the calls in each block, in order.
    calls: SecondaryMap<BlockId, Vec<usize>>,
    /// The position of a value's last use in each block that uses it.
    last_uses: FxHashMap<Value, FxHashMap<BlockId, usize>>,
}

impl Index<'_> {
    fn of(function: &Function) -> Index<'_> {
        let (flow, mut calls) = (Flow::of(function), SecondaryMap::new());
        let mut last_uses = FxHashMap::<_, FxHashMap<_, _>>::default();
        for &block in flow.order() {
            let instructions = || function.instructions_in(block).map(|it| it.1).enumerate();
            let is_call = instructions().filter(|(_, each)| each.operation == Operation::Call);
            calls.insert(block, is_call.map(|(position, _)| position).collect());

            let within = instructions()
                .flat_map(|(position, each)| each.operands.iter().map(move |&it| (position, it)));
            let end = function.blocks[block].instructions.len();
            let last = function.blocks[block].terminator.operands().map(|operand| (end, operand));
            for (position, operand) in within.chain(last) {
                operand.value().map(|it| last_uses.entry(it).or_default().insert(block, position));
            }
        }
        Index { function, flow, calls, last_uses }
    }

    /// For a value that exists from `start` in its `home`, the first call on each path across which
    /// it is dead. There is no answer unless it is live across some call.
    fn first_calls_after_death(
        &self,
        value: Value,
        home: BlockId,
        start: usize,
    ) -> Option<Vec<Value>> {
        let last_uses = self.last_uses.get(&value)?;
        let live_in = self.live_in(last_uses.keys().copied(), home);
        let successors =
            |block| self.function.blocks[block].terminator.edges().iter().map(|it| it.target);
        let death = |block| match successors(block).any(|next| live_in.contains(&next)) {
            true => usize::MAX,
            false => last_uses.get(&block).copied().unwrap_or(0),
        };
        let mut live = live_in.iter().map(|&block| (block, 0)).chain([(home, start)]);
        live.find_map(|(block, from)| self.call_in(block, from, death(block)))?;

        let (mut calls, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(home, start.max(death(home)), usize::MAX)];
        while let Some((block, from, until)) = pending.pop() {
            if let Some(call) = self.call_in(block, from, until) {
                calls.push(call);
            } else if until == usize::MAX {
                // Back at home, the slot holds the value of the last round until it is made again.
                pending.extend(successors(block).filter(|&next| seen.insert(next)).map(|next| {
                    if next == home { (next, 0, start) } else { (next, death(next), usize::MAX) }
                }));
            }
        }
        Some(calls)
    }

    /// The blocks at whose top a value is live, given those that use it.
    fn live_in(&self, users: impl Iterator<Item = BlockId>, home: BlockId) -> FxHashSet<BlockId> {
        let is_away = |block: &BlockId| *block != home;
        crate::shared::reachable(users.filter(is_away), |block, next| {
            next.extend(self.flow.predecessors(block).iter().copied().filter(is_away));
        })
    }

    /// The first call in `block` at a position from `from` and before `until`.
    fn call_in(&self, block: BlockId, from: usize, until: usize) -> Option<Value> {
        let calls = &self.calls[block];
        let position =
            *calls.get(calls.partition_point(|&at| at < from)).filter(|&&at| at < until)?;
        Some(self.function.blocks[block].instructions[position])
    }
}
