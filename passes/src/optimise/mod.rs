//! From `ssa` to better `ssa`.

mod accumulate_recursion;
mod algebra;
mod analysis;
mod clean_control_flow;
mod forward_loads;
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
mod rotate_loops;
mod simplify_conditions;
mod specialise_calls;
mod splice;
mod split_record_parameters;
mod thread_jumps;

pub use algebra::{Rule, Rules};

use crate::Level;
use accumulate_recursion::ACCUMULATE_RECURSION;
use algebra::{FOLD_CONSTANTS, SIMPLIFY_ALGEBRA};
use clean_control_flow::CLEAN_CONTROL_FLOW;
use forward_loads::FORWARD_LOADS;
use hoist_invariants::HOIST_INVARIANTS;
use inline_calls::INLINE_CALLS;
use inline_recursion::INLINE_RECURSION;
use loop_tail_calls::LOOP_TAIL_CALLS;
use nanopass::Pass;
use number_values::NUMBER_VALUES;
use propagate_arguments::PROPAGATE_ARGUMENTS;
use propagate_constants::PROPAGATE_CONSTANTS;
use propagate_globals::PROPAGATE_GLOBALS;
use remove_dead_arguments::REMOVE_DEAD_ARGUMENTS;
use remove_dead_code::REMOVE_DEAD_CODE;
use remove_dead_functions::REMOVE_DEAD_FUNCTIONS;
use remove_proven_checks::REMOVE_PROVEN_CHECKS;
use replace_scalars::REPLACE_SCALARS;
use rotate_loops::ROTATE_LOOPS;
use simplify_conditions::SIMPLIFY_CONDITIONS;
use specialise_calls::SPECIALISE_CALLS;
use split_record_parameters::SPLIT_RECORD_PARAMETERS;
use thread_jumps::THREAD_JUMPS;

/// The passes of this stage, in order.
pub fn pipeline(level: Level) -> Vec<Pass> {
    match level {
        Level::O0 => vec![REMOVE_DEAD_FUNCTIONS],
        Level::O1 => vec![
            REMOVE_DEAD_FUNCTIONS,
            FOLD_CONSTANTS,
            LOOP_TAIL_CALLS,
            PROPAGATE_CONSTANTS,
            CLEAN_CONTROL_FLOW,
            NUMBER_VALUES,
            SIMPLIFY_ALGEBRA,
            SIMPLIFY_CONDITIONS,
            THREAD_JUMPS,
            REMOVE_PROVEN_CHECKS,
            REMOVE_DEAD_CODE,
            CLEAN_CONTROL_FLOW,
        ],
        Level::O2 => vec![
            // Tidy up, so that the size of a function says what inlining it would cost.
            REMOVE_DEAD_FUNCTIONS,
            FOLD_CONSTANTS,
            PROPAGATE_GLOBALS,
            LOOP_TAIL_CALLS,
            SIMPLIFY_CONDITIONS,
            REMOVE_PROVEN_CHECKS,
            REMOVE_DEAD_CODE,
            CLEAN_CONTROL_FLOW,
            // Make calls direct, or remove them.
            INLINE_CALLS,
            REMOVE_DEAD_CODE,
            SPECIALISE_CALLS,
            REMOVE_DEAD_FUNCTIONS,
            INLINE_CALLS,
            REMOVE_DEAD_FUNCTIONS,
            PROPAGATE_ARGUMENTS,
            LOOP_TAIL_CALLS,
            // Use what inlining brought together.
            FOLD_CONSTANTS,
            PROPAGATE_CONSTANTS,
            SIMPLIFY_CONDITIONS,
            CLEAN_CONTROL_FLOW,
            THREAD_JUMPS,
            FORWARD_LOADS,
            NUMBER_VALUES,
            REMOVE_PROVEN_CHECKS,
            REMOVE_DEAD_CODE,
            REPLACE_SCALARS,
            SPLIT_RECORD_PARAMETERS,
            CLEAN_CONTROL_FLOW,
            // Make loops, and make them cheap.
            ACCUMULATE_RECURSION,
            INLINE_RECURSION,
            ROTATE_LOOPS,
            PROPAGATE_CONSTANTS,
            CLEAN_CONTROL_FLOW,
            SIMPLIFY_ALGEBRA,
            SIMPLIFY_CONDITIONS,
            HOIST_INVARIANTS,
            // Sweep up.
            REMOVE_DEAD_CODE,
            REMOVE_DEAD_ARGUMENTS,
            CLEAN_CONTROL_FLOW,
            REMOVE_DEAD_FUNCTIONS,
        ],
    }
}
