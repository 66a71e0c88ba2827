//! From `core` to `ssa`.

mod construct_ssa;
mod convert_closures;
mod flatten_operands;
mod guard_divisions;
mod introduce_jumps;
mod lift_lambdas;
mod mark_tail_calls;
mod remove_connectives;
mod rename_variables;
mod separate_statements;
mod split_blocks;
mod uncover_captures;

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![
        guard_divisions::GUARD_DIVISIONS,
        rename_variables::RENAME_VARIABLES,
        remove_connectives::REMOVE_CONNECTIVES,
        uncover_captures::UNCOVER_CAPTURES,
        convert_closures::CONVERT_CLOSURES,
        lift_lambdas::LIFT_LAMBDAS,
        mark_tail_calls::MARK_TAIL_CALLS,
        flatten_operands::FLATTEN_OPERANDS,
        separate_statements::SEPARATE_STATEMENTS,
        introduce_jumps::INTRODUCE_JUMPS,
        split_blocks::SPLIT_BLOCKS,
        construct_ssa::CONSTRUCT_SSA,
    ]
}
