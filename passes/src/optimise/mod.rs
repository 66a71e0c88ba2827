//! From `ssa` to better `ssa`.

mod accumulate_recursion;
mod algebra;
mod build_lists_in_order;
mod clean_control_flow;
mod forward_loads;
mod heat;
mod hoist_invariants;
mod inline_calls;
mod inline_recursion;
mod loop_tail_calls;
mod number_values;
mod propagate_arguments;
mod propagate_constants;
mod propagate_globals;
mod remove_dead_arguments;
mod remove_dead_code;
mod remove_dead_functions;
mod remove_proven_checks;
mod replace_scalars;
mod reuse_cells;
mod rotate_loops;
mod set_budget;
mod simplify_conditions;
mod specialise_calls;
mod split_record_parameters;
mod thread_jumps;

pub use algebra::{Rule, Rules};
pub use set_budget::Budget;

use crate::Level;
use nanopass::Pass;

/// A context has this if the code is for a real processor, where a call costs more than on the SSM.
pub struct Processor;

/// The passes of this stage, in order.
pub fn pipeline(level: Level) -> Vec<Pass> {
    match level {
        Level::O0 => vec![remove_dead_functions::REMOVE_DEAD_FUNCTIONS],
        Level::O1 => vec![
            remove_dead_functions::REMOVE_DEAD_FUNCTIONS,
            algebra::FOLD_CONSTANTS,
            loop_tail_calls::LOOP_TAIL_CALLS,
            propagate_constants::PROPAGATE_CONSTANTS,
            clean_control_flow::CLEAN_CONTROL_FLOW,
            number_values::NUMBER_VALUES,
            algebra::SIMPLIFY_ALGEBRA,
            simplify_conditions::SIMPLIFY_CONDITIONS,
            thread_jumps::THREAD_JUMPS,
            remove_proven_checks::REMOVE_PROVEN_CHECKS,
            remove_dead_code::REMOVE_DEAD_CODE,
            clean_control_flow::CLEAN_CONTROL_FLOW,
        ],
        Level::O2 => {
            let start = vec![
                remove_dead_functions::REMOVE_DEAD_FUNCTIONS,
                algebra::FOLD_CONSTANTS,
                set_budget::SET_BUDGET,
            ];
            [start, every_optimisation()].concat()
        }
    }
}

fn every_optimisation() -> Vec<Pass> {
    vec![
        // Tidy up, so that the size of a function says what inlining it would cost.
        propagate_globals::PROPAGATE_GLOBALS,
        loop_tail_calls::LOOP_TAIL_CALLS,
        simplify_conditions::SIMPLIFY_CONDITIONS,
        remove_proven_checks::REMOVE_PROVEN_CHECKS,
        remove_dead_code::REMOVE_DEAD_CODE,
        clean_control_flow::CLEAN_CONTROL_FLOW,
        // Make calls direct, or remove them.
        inline_calls::INLINE_CALLS,
        remove_dead_code::REMOVE_DEAD_CODE,
        specialise_calls::SPECIALISE_CALLS,
        remove_dead_functions::REMOVE_DEAD_FUNCTIONS,
        inline_calls::INLINE_CALLS,
        remove_dead_functions::REMOVE_DEAD_FUNCTIONS,
        propagate_arguments::PROPAGATE_ARGUMENTS,
        loop_tail_calls::LOOP_TAIL_CALLS,
        // Use what inlining brought together.
        algebra::FOLD_CONSTANTS,
        propagate_constants::PROPAGATE_CONSTANTS,
        simplify_conditions::SIMPLIFY_CONDITIONS,
        clean_control_flow::CLEAN_CONTROL_FLOW,
        thread_jumps::THREAD_JUMPS,
        forward_loads::FORWARD_LOADS,
        number_values::NUMBER_VALUES,
        remove_proven_checks::REMOVE_PROVEN_CHECKS,
        remove_dead_code::REMOVE_DEAD_CODE,
        replace_scalars::REPLACE_SCALARS,
        split_record_parameters::SPLIT_RECORD_PARAMETERS,
        clean_control_flow::CLEAN_CONTROL_FLOW,
        // Make loops, and make them cheap.
        accumulate_recursion::ACCUMULATE_RECURSION,
        build_lists_in_order::BUILD_LISTS_IN_ORDER,
        inline_recursion::INLINE_RECURSION,
        rotate_loops::ROTATE_LOOPS,
        propagate_constants::PROPAGATE_CONSTANTS,
        clean_control_flow::CLEAN_CONTROL_FLOW,
        algebra::SIMPLIFY_ALGEBRA,
        simplify_conditions::SIMPLIFY_CONDITIONS,
        hoist_invariants::HOIST_INVARIANTS,
        // Sweep up.
        reuse_cells::REUSE_CELLS,
        remove_dead_code::REMOVE_DEAD_CODE,
        remove_dead_arguments::REMOVE_DEAD_ARGUMENTS,
        clean_control_flow::CLEAN_CONTROL_FLOW,
        remove_dead_functions::REMOVE_DEAD_FUNCTIONS,
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn egg_is_the_first_to_fold_constants() {
        for level in [Level::O1, Level::O2] {
            let passes = pipeline(level);
            let first: Vec<_> = passes.iter().map(Pass::name).take(2).collect();
            assert_eq!(first, ["remove-dead-functions", "fold-constants"]);
        }
    }
}
