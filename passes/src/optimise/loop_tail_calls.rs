use nanopass::pass;
use splc_irs::ssa::{Operand, Program, Terminator};

/// Turns a function's tail calls of itself into a loop.
#[pass]
pub(super) fn loop_tail_calls(program: &mut Program) {
    for (&name, function) in &mut program.functions {
        let self_calls = function.blocks.iter().filter_map(|(id, block)| match &block.terminator {
            Terminator::TailCall(call, span) if call[0] == Operand::Address(name) => {
                Some((id, call[1..].to_vec(), *span))
            }
            _ => None,
        });
        let self_calls: Vec<_> = self_calls.collect();
        if !self_calls.is_empty() {
            let start = function.add_entry();
            for (block, arguments, span) in self_calls {
                function.add_loop_span(span);
                function.blocks[block].terminator = Terminator::jump(start, arguments);
            }
        }
    }
}
