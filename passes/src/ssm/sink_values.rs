use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::ssa::{BlockId, Dominators, Flow, Function, Instruction, Loops, Operand, Value};
use splc_irs::words::Program;

/// Moves arithmetic to the one block that uses it, if that is in the same loop.
///
/// Trees are built within a block, so a value that stayed behind would need a slot of its own.
#[pass]
pub(super) fn sink_values(program: &mut Program) {
    program.0.functions.values_mut().filter(|function| function.blocks.len() > 1).for_each(sink);
}

fn sink(function: &mut Function) {
    let flow = Flow::of(function);
    let loops = Loops::of(&flow, &Dominators::of(&flow));
    let loop_of = |block| loops.around(block).map(|around| around.header);
    let mut users = Users(SecondaryMap::with_capacity(function.values.capacity()));
    // Everything is visited backwards, so all uses of a value are known before it is reached.
    for &block in flow.order().iter().rev() {
        users.note(function.blocks[block].terminator.operands(), block);
        for value in std::mem::take(&mut function.blocks[block].instructions).into_iter().rev() {
            let instruction = function.instruction(value);
            let user = users.0.get(value).copied().flatten();
            let can_go_to =
                |&user: &BlockId| is_worth_moving(instruction) && loop_of(user) == loop_of(block);
            let home = user.filter(can_go_to).unwrap_or(block);
            users.note(instruction.operands.iter().copied(), home);
            function.blocks[home].instructions.push(value);
        }
    }
    flow.order().iter().for_each(|&block| function.blocks[block].instructions.reverse());
}

/// It must give the same later on, and keep no more values waiting than it did.
fn is_worth_moving(instruction: &Instruction) -> bool {
    instruction.effects().is_repeatable()
        && instruction.operands.iter().filter_map(|operand| operand.value()).count() <= 1
}

/// For each value, the block that uses it, or `None` if several do.
struct Users(SecondaryMap<Value, Option<BlockId>>);

impl Users {
    fn note(&mut self, operands: impl Iterator<Item = Operand>, block: BlockId) {
        for value in operands.filter_map(Operand::value) {
            let only = self.0.get(value).is_none_or(|&user| user == Some(block));
            self.0.insert(value, only.then_some(block));
        }
    }
}
