//! From `ssa` to `words`, which every back end starts from.

mod keep_callers;
mod lay_out_statics;
mod link_collector;

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![
        keep_callers::KEEP_CALLERS,
        link_collector::LINK_COLLECTOR,
        lay_out_statics::LAY_OUT_STATICS,
    ]
}
