//! Which passes make `words` suit a real processor. They lie with the rest of the native back end,
//! in [`splc_machines::native::prepare`].

use crate::Level;
use nanopass::Pass;
use splc_machines::native::prepare::{
    DELEGATE_RARE_REALS, FLATTEN_CHOICES, REDUCE_REMAINDERS, UNBOX_REALS,
};

/// The passes of this stage, in order.
pub fn pipeline(level: Level) -> Vec<Pass> {
    let passes = [
        (Level::O1, REDUCE_REMAINDERS),
        (Level::O2, FLATTEN_CHOICES),
        (Level::O0, DELEGATE_RARE_REALS),
        (Level::O0, UNBOX_REALS),
    ];
    passes.into_iter().filter(|(least, _)| level >= *least).map(|(_, pass)| pass).collect()
}
