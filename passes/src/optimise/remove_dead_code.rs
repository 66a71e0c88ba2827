use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::ssa::{BlockId, Definition, Flow, Function, Operand, Program, Value};

/// Removes the instructions and block parameters that no effect, branch or result depends on.
///
/// It leaves loops alone, even empty ones, since they may never end.
#[pass]
pub(super) fn remove_dead_code(program: &mut Program) {
    program.functions.values_mut().for_each(remove_dead_code_in);
}

pub(super) fn remove_dead_code_in(function: &mut Function) {
    let flow = Flow::of(function);
    function.remove_unreachable(&flow);
    let live = live_values(function, &flow);
    function.retain_values(|value| live.contains_key(value));
}

fn live_values(function: &Function, flow: &Flow) -> SecondaryMap<Value, ()> {
    let mut places: SecondaryMap<Value, (BlockId, usize)> = SecondaryMap::new();
    let mut pending: Vec<Operand> = Vec::new();
    for (id, block) in &function.blocks {
        places.extend(
            block.parameters.iter().enumerate().map(|(index, &value)| (value, (id, index))),
        );
        let effectful =
            function.instructions_in(id).filter(|(_, each)| !each.effects().is_removable());
        pending.extend(effectful.map(|(value, _)| Operand::from(value)));
        pending.extend(block.terminator.own_operands());
    }
    let mut live = SecondaryMap::with_capacity(function.values.capacity());
    while let Some(operand) = pending.pop() {
        let Some(value) = operand.value().filter(|&value| live.insert(value, ()).is_none()) else {
            continue;
        };
        match &function.values[value] {
            Definition::Instruction(instruction) => pending.extend(&instruction.operands),
            Definition::Parameter => {
                let (block, index) = places[value];
                pending
                    .extend(flow.incoming(function, block).map(|(_, edge)| edge.arguments[index]));
            }
        }
    }
    live
}
