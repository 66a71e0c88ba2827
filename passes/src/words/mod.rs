//! From `ssa` to `words`, which every back end starts from.

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline(_level: crate::Level) -> Vec<Pass> {
    Vec::new()
}
