//! From `words` to `words` that suit a real processor, where a division or a badly predicted branch
//! costs as much as twenty other instructions.

mod flatten_choices;
mod reduce_remainders;

use flatten_choices::FLATTEN_CHOICES;
use reduce_remainders::REDUCE_REMAINDERS;

use crate::Level;
use crate::dynamic::targets::{DELEGATE_RARE_REALS, UNBOX_REALS};
use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline(level: Level) -> Vec<Pass> {
    let tuning = match level {
        Level::O0 => Vec::new(),
        Level::O1 => vec![REDUCE_REMAINDERS],
        Level::O2 => vec![REDUCE_REMAINDERS, FLATTEN_CHOICES],
    };
    [tuning, vec![DELEGATE_RARE_REALS, UNBOX_REALS]].concat()
}
