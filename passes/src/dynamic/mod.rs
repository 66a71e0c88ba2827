//! From `dynamic` to `core`. `docs/dynamic-runtime.md` describes the whole.

pub(crate) mod targets;

mod close_functions;
mod drop_unused_globals;
mod infer_kinds;
mod inline_small_functions;
mod name_lambdas;
mod propagate_definitions;
mod represent_values;
mod unbox_doubles;

use nanopass::Pass;

/// How many calls are inlined in one body. A primitive becomes dozens of instructions, and code
/// beyond this length seldom runs often enough to repay the time that compiling those takes.
pub(crate) const MOST_INLINED: usize = 1_000;

/// The passes of this stage, in order.
///
/// All but `unbox-doubles` work at every level, because the code that they save would cost more
/// time than they do.
pub fn pipeline() -> Vec<Pass> {
    vec![
        propagate_definitions::PROPAGATE_DEFINITIONS,
        inline_small_functions::INLINE_SMALL_FUNCTIONS,
        propagate_definitions::PROPAGATE_DEFINITIONS,
        drop_unused_globals::DROP_UNUSED_GLOBALS,
        name_lambdas::NAME_LAMBDAS,
        close_functions::CLOSE_FUNCTIONS,
        infer_kinds::INFER_KINDS,
        unbox_doubles::UNBOX_DOUBLES,
        represent_values::REPRESENT_VALUES,
    ]
}
