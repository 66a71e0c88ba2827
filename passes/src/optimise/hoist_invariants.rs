use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::ssa::{BlockId, Dominators, Flow, Function, Loop, Loops, Operand, Program, Value};
use splc_irs::{Effects, Operation};

/// Does once, before a loop, what every turn of it would do alike.
///
/// Arithmetic moves from any block that each turn passes. A check or a read moves only from the
/// header, which is sure to run, and only if that keeps its order among the other effects.
#[pass]
pub(super) fn hoist_invariants(program: &mut Program) {
    program.functions.values_mut().for_each(hoist);
}

fn hoist(function: &mut Function) {
    let flow = Flow::of(function);
    if !flow.has_cycle() {
        return;
    }
    let dominators = Dominators::of(&flow);
    let loops = Loops::of(&flow, &dominators);
    let mut homes = function.homes();
    for each in loops.inner_first() {
        let always_run = each.own_blocks.iter().copied();
        let always_run = always_run
            .filter(|&block| each.latches.iter().all(|&latch| dominators.dominates(block, latch)));
        let hoisted = take_invariants(function, &loops, each, always_run, &mut homes);
        if !hoisted.is_empty() {
            let before = each.add_preheader(function, &flow);
            function.blocks[before].instructions = hoisted;
            // `loops` does not know the new block, so another in the same loop stands in for it.
            let stand_in = loops.outer(each).map_or(function.entry, |outer| outer.header);
            homes.extend(
                function.blocks[before].instructions.iter().map(|&value| (value, stand_in)),
            );
        }
    }
}

/// Removes the invariant instructions from `blocks`, and gives them in order.
fn take_invariants(
    function: &mut Function,
    loops: &Loops,
    within: &Loop,
    blocks: impl Iterator<Item = BlockId>,
    homes: &mut SecondaryMap<Value, BlockId>,
) -> Vec<Value> {
    let writes = |&block| {
        function.instructions_in(block).any(|(_, it)| it.effects().intersects(Effects::WRITES))
    };
    let may_write = !within.is_innermost || within.own_blocks.iter().any(writes);
    let mut hoisted = Vec::new();
    for block in blocks {
        // The effects that an instruction would move past.
        let mut passed = Effects::PURE;
        let mut staying = std::mem::take(&mut function.blocks[block].instructions);
        staying.retain(|&value| {
            let instruction = function.instruction(value);
            let effects = instruction.effects();
            let is_outside = |operand: &Operand| {
                operand
                    .value()
                    .and_then(|it| homes.get(it))
                    .is_none_or(|&home| !loops.contains(within, home))
            };
            let is_repeatable = match instruction.operation {
                Operation::Require(_) => true,
                _ if effects.intersects(Effects::READS) && may_write => false,
                _ => effects.is_removable() && !effects.intersects(Effects::ALLOCATES),
            };
            let can_move = effects == Effects::PURE
                || (block == within.header && effects.commutes_with(passed));
            let moves = is_repeatable && can_move && instruction.operands.iter().all(is_outside);
            if moves {
                homes.remove(value);
                hoisted.push(value);
            } else {
                passed = passed | effects;
            }
            !moves
        });
        function.blocks[block].instructions = staying;
    }
    hoisted
}
