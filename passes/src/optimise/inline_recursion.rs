use super::inline_calls::inline_and_join;
use crate::Options;
use crate::shared::{KnownRecords, Site};
use nanopass::pass;
use splc_irs::ssa::{Operand, Program};

/// How large a function may grow by copies of itself.
const MAX_SIZE: usize = 64;
/// How many levels of recursion one call may do.
const MAX_LEVELS: usize = 4;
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
        let fitting =
            (2..=MAX_LEVELS).rfind(|&levels| size_with(levels as u32) <= MAX_SIZE.min(budget));
        let Some(levels) = fitting else { continue };
        budget -= size_with(levels as u32);
        let original = function.clone();
        inline_and_join(function, &records, |Site { callee, depth, .. }| {
            (callee == name && depth + 1 < levels).then_some(&original)
        });
    }
}
