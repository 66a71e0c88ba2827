//! From `words` to code for the Simple Stack Machine.

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline(_level: crate::Level) -> Vec<Pass> {
    Vec::new()
}
