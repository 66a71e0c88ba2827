//! From the source of the SPL family to `core`.

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    Vec::new()
}
