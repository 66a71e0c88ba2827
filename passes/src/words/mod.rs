//! From `ssa` to `words`, which every back end starts from.

mod keep_callers;
mod lay_out_statics;
mod link_collector;

use keep_callers::KEEP_CALLERS;
use lay_out_statics::LAY_OUT_STATICS;
use link_collector::LINK_COLLECTOR;

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![KEEP_CALLERS, LINK_COLLECTOR, LAY_OUT_STATICS]
}
