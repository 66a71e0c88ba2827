use super::inline_calls::inline_and_join;
use crate::Options;
use crate::shared::{KnownRecords, Site};
use nanopass::{Symbol, pass};
use rustc_hash::FxHashSet;
use splc_irs::ssa::{Function, Operand, Program};

/// How large a function may grow by copies of itself.
const MAX_SIZE: usize = 128;
/// How many values all the levels together may keep during a call. A processor has few registers
/// that survive one, and more levels than those can serve only add traffic to the stack.
const MOST_KEPT: usize = 7;
/// How much all functions together may grow.
const BUDGET: usize = 1_000;

/// Inlines a small recursive function into itself, so that one call does the work of several levels.
#[pass]
pub(super) fn inline_recursion(program: &mut Program, options: &Options) {
    let records = KnownRecords::of(&program.statics);
    let mut budget = if options.favours_size() { 0 } else { BUDGET };
    for (&name, function) in &mut program.functions {
        let size = function.size();
        let calls = function.calls().filter(|call| call[0] == Operand::Address(name)).count();
        if calls == 0 || size > MAX_SIZE {
            continue;
        }
        // Each level multiplies the number of copies by the number of recursive calls.
        let size_with =
            |levels: u32| (0..levels).map(|level| size * calls.pow(level)).sum::<usize>();
        let most_levels = (MOST_KEPT / kept_values(name, function).max(1)).max(2);
        let fitting =
            (2..=most_levels).rfind(|&levels| size_with(levels as u32) <= MAX_SIZE.min(budget));
        let Some(levels) = fitting else { continue };
        budget -= size_with(levels as u32);
        let original = function.clone();
        inline_and_join(function, &records, |Site { callee, depth, .. }| {
            (callee == name && depth + 1 < levels).then_some(&original)
        });
    }
}

/// The most values from before a recursive call that the rest of its block uses.
fn kept_values(name: Symbol, function: &Function) -> usize {
    let kept_in = |block| {
        let mut live: FxHashSet<_> =
            function.blocks[block].terminator.operands().filter_map(Operand::value).collect();
        for (value, instruction) in function.instructions_in(block).rev() {
            live.remove(&value);
            if instruction.operands.first() == Some(&Operand::Address(name)) {
                return live.len();
            }
            live.extend(instruction.operands.iter().filter_map(|operand| operand.value()));
        }
        0
    };
    function.blocks.keys().map(kept_in).max().unwrap_or(0)
}
