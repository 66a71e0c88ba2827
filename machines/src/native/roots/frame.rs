use super::Calls;
use rustc_hash::FxHashMap;
use slotmap::SecondaryMap;

use splc_irs::ssa::{BlockId, Flow, Function, Use, Uses, Value};

/// How many blocks and safepoints the values of a function may be live in, all together...
const FIRST_ALLOWANCE: usize = 100_000;
/// ...with this many more for each value.
const ALLOWANCE_PER_VALUE: usize = 32;

/// What one function keeps on the shadow stack: its lasting references, and then what a safepoint saves.
///
/// A safepoint saves exactly the roots that are live there, so no slot is ever stale. That could
/// take quadratic time and code in a huge function, as could allocating its registers. So values
/// that would overrun an allowance get a place in memory for the whole of the call instead.
#[derive(Default)]
pub(crate) struct Frame {
    /// The roots that are live at each safepoint, oldest first.
    saved: SecondaryMap<Value, Vec<Value>>,
    /// The roots that are live as each block starts, besides its parameters.
    carried: SecondaryMap<BlockId, Vec<Value>>,
    /// The references that live on the shadow stack.
    pub lasting_references: Vec<Value>,
    /// The other values that live in memory.
    pub far_values: Vec<Value>,
}

impl Frame {
    pub(crate) fn of(
        function: &Function,
        flow: &Flow,
        calls: &Calls,
        is_reference: impl Fn(Value) -> bool,
    ) -> Frame {
        let mut frame = Frame::default();
        let mut liveness = Liveness::new(function, flow, calls);
        let collects = liveness.safepoints.values().any(|found| !found.is_empty());
        for &block in flow.order() {
            let data = &function.blocks[block];
            let parameters = data.parameters.iter().map(|value| (value, 0));
            for (&value, start) in parameters.chain(data.instructions.iter().zip(1..)) {
                let is_reference = collects && is_reference(value);
                match liveness.range_of(value, block, start, is_reference) {
                    Some(range) => frame.add_root(value, block, range),
                    None if is_reference => frame.lasting_references.push(value),
                    None => frame.far_values.push(value),
                }
            }
        }
        frame
    }

    /// Whether so much is live at once that the allowance has run out.
    pub(crate) fn is_crowded(&self) -> bool {
        !self.lasting_references.is_empty() || !self.far_values.is_empty()
    }

    pub(crate) fn saved_at(&self, safepoint: Value) -> &[Value] {
        self.saved.get(safepoint).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn carried_into(&self, block: BlockId) -> &[Value] {
        self.carried.get(block).map_or(&[], Vec::as_slice)
    }

    fn add_root(&mut self, value: Value, home: BlockId, range: Range) {
        if range.safepoints.is_empty() {
            return;
        }
        for safepoint in range.safepoints {
            self.saved.entry(safepoint).into_iter().for_each(|it| it.or_default().push(value));
        }
        for block in range.ends.into_keys().filter(|&block| block != home) {
            self.carried.entry(block).into_iter().for_each(|it| it.or_default().push(value));
        }
    }
}

/// Where one value is live.
#[derive(Default)]
struct Range {
    /// For each block, the position of the first instruction that the value need not survive.
    ends: FxHashMap<BlockId, usize>,
    /// The safepoints that it must survive, if it is a reference.
    safepoints: Vec<Value>,
}

/// Finds the range of one value at a time, by walking back from its uses to its definition.
struct Liveness<'a> {
    function: &'a Function,
    flow: &'a Flow,
    uses: Uses,
    positions: SecondaryMap<Value, usize>,
    safepoints: SecondaryMap<BlockId, Vec<Value>>,
    allowance: usize,
}

impl<'a> Liveness<'a> {
    fn new(function: &'a Function, flow: &'a Flow, calls: &Calls) -> Liveness<'a> {
        let (mut positions, mut safepoints) = (SecondaryMap::new(), SecondaryMap::new());
        for &block in flow.order() {
            positions.extend(function.blocks[block].instructions.iter().copied().zip(0..));
            let found =
                function.instructions_in(block).filter(|(_, each)| calls.is_safepoint(each));
            safepoints.insert(block, found.map(|(value, _)| value).collect());
        }
        let uses = Uses::of(function);
        Liveness { function, flow, uses, positions, safepoints, allowance: FIRST_ALLOWANCE }
    }

    /// The value exists from position `start` in `home`. Gives nothing if the allowance runs out.
    fn range_of(
        &mut self,
        value: Value,
        home: BlockId,
        start: usize,
        is_reference: bool,
    ) -> Option<Range> {
        self.allowance += ALLOWANCE_PER_VALUE;
        let mut range = Range::default();
        let mut pending: Vec<_> =
            self.uses.of_value(value).filter_map(|it| self.end_for(it)).collect();
        while let Some((block, end)) = pending.pop() {
            let longest = range.ends.get(&block).map_or(end, |&known| known.max(end));
            if range.ends.insert(block, longest).is_none() && block != home {
                let predecessors = self.flow.predecessors(block);
                self.allowance = self.allowance.checked_sub(predecessors.len())?;
                pending.extend(predecessors.iter().map(|&earlier| (earlier, usize::MAX)));
            }
        }
        for (&block, &end) in range.ends.iter().filter(|_| is_reference) {
            let safepoints = &self.safepoints[block];
            let count_before = |limit| safepoints.partition_point(|&it| self.positions[it] < limit);
            let first = if block == home { count_before(start) } else { 0 };
            let survived = &safepoints[first..count_before(end)];
            self.allowance = self.allowance.checked_sub(survived.len())?;
            range.safepoints.extend(survived);
        }
        Some(range)
    }

    /// How far a use makes its value live, unless the use cannot be reached.
    fn end_for(&self, place: Use) -> Option<(BlockId, usize)> {
        let (block, end) = match place {
            Use::Instruction { block, user, .. } => {
                // The fields of a record are stored after room has been found for it.
                let allocates = self.function.instruction(user).operation.allocates();
                (block, self.positions.get(user)? + usize::from(allocates))
            }
            Use::Terminator { block, .. } | Use::Argument { block, .. } => (block, usize::MAX),
        };
        self.flow.is_reachable(block).then_some((block, end))
    }
}
