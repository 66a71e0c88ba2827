//! From `ssa` to `words`, which every back end starts from.

mod keep_callers;
mod lay_out_statics;
mod link_collector;
mod locate_empty_loops;

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![
        keep_callers::KEEP_CALLERS,
        locate_empty_loops::LOCATE_EMPTY_LOOPS,
        link_collector::LINK_COLLECTOR,
        lay_out_statics::LAY_OUT_STATICS,
    ]
}
