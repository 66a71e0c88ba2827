//! From `core` to `ssa`.

mod construct_ssa;
mod convert_closures;
mod flatten_operands;
mod guard_divisions;
mod introduce_jumps;
mod lift_lambdas;
mod mark_tail_calls;
mod print_digits;
mod remove_connectives;
mod rename_variables;
mod separate_statements;
mod split_blocks;
mod uncover_captures;

pub(crate) use construct_ssa::CONSTRUCT_SSA;

use nanopass::Pass;
use splc_irs::SsmVersion;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    [to_plain_functions(), to_ssa()].concat()
}

/// The passes on `core` that make a program print on `machine` what it does on any other.
pub fn adaptations(machine: SsmVersion) -> Vec<Pass> {
    Vec::from_iter(machine.ends_numbers_with_newline().then_some(print_digits::PRINT_DIGITS))
}

/// From `core` to `lambda_lifted`, where the textbook's way branches off.
pub(crate) fn to_plain_functions() -> Vec<Pass> {
    [to_captured(), vec![convert_closures::CONVERT_CLOSURES, lift_lambdas::LIFT_LAMBDAS]].concat()
}

/// From `core` to `captured`, where the way through continuation-passing style branches off.
pub(crate) fn to_captured() -> Vec<Pass> {
    vec![
        guard_divisions::GUARD_DIVISIONS,
        rename_variables::RENAME_VARIABLES,
        remove_connectives::REMOVE_CONNECTIVES,
        uncover_captures::UNCOVER_CAPTURES,
    ]
}

fn to_ssa() -> Vec<Pass> {
    vec![
        mark_tail_calls::MARK_TAIL_CALLS,
        flatten_operands::FLATTEN_OPERANDS,
        separate_statements::SEPARATE_STATEMENTS,
        introduce_jumps::INTRODUCE_JUMPS,
        split_blocks::SPLIT_BLOCKS,
        CONSTRUCT_SSA,
    ]
}
