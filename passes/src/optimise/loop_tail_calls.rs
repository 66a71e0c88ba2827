use nanopass::pass;
use splc_irs::ssa::{BlockId, Operand, Program, Terminator};

/// Turns a function's tail calls of itself into a loop.
#[pass]
pub(super) fn loop_tail_calls(program: &mut Program) {
    for (&name, function) in &mut program.functions {
        let self_calls = function.blocks.iter().filter_map(|(id, block)| match &block.terminator {
            Terminator::TailCall(call, _) if call[0] == Operand::Address(name) => {
                Some((id, call[1..].to_vec()))
            }
            _ => None,
        });
        let self_calls: Vec<(BlockId, Vec<Operand>)> = self_calls.collect();
        if !self_calls.is_empty() {
            let start = function.add_entry();
            for (block, arguments) in self_calls {
                function.blocks[block].terminator = Terminator::jump(start, arguments);
            }
        }
    }
}
