//! From `ssa` to `words`, which every back end starts from.

mod lay_out_statics;
mod link_collector;

pub use lay_out_statics::LAY_OUT_STATICS;
pub use link_collector::LINK_COLLECTOR;

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline(_level: crate::Level) -> Vec<Pass> {
    vec![LINK_COLLECTOR, LAY_OUT_STATICS]
}
