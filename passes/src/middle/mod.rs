//! From `core` to `ssa`.

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    Vec::new()
}
