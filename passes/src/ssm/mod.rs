//! From `words` to code for the Simple Stack Machine. `docs/back-end.md` describes the whole.

mod advance_shuffles;
mod assign_slots;
mod build_trees;
mod clear_dead_slots;
mod coalesce_variables;
mod colouring;
mod delay_updates;
mod drop_results;
mod duplicate_returns;
mod duplicate_tails;
mod frame;
mod lay_out_blocks;
mod leave_ssa;
mod liveness;
mod peephole;
mod place_data;
mod places;
mod select;
mod sink_values;
mod union_find;
mod weights;

use advance_shuffles::ADVANCE_SHUFFLES;
use assign_slots::ASSIGN_SLOTS;
use build_trees::BUILD_TREES;
use clear_dead_slots::CLEAR_DEAD_SLOTS;
use coalesce_variables::COALESCE_VARIABLES;
use delay_updates::DELAY_UPDATES;
use drop_results::DROP_RESULTS;
use duplicate_returns::DUPLICATE_RETURNS;
use duplicate_tails::DUPLICATE_TAILS;
use lay_out_blocks::LAY_OUT_BLOCKS;
use leave_ssa::LEAVE_SSA;
use peephole::PEEPHOLE;
use place_data::PLACE_DATA;
pub use place_data::is_too_large;
use select::SELECT_INSTRUCTIONS;
use sink_values::SINK_VALUES;

use crate::Level;
use crate::dynamic::targets::{DELEGATE_REALS, EXPOSE_HEAP};
use nanopass::Pass;

/// The passes of this stage, in order.
///
/// Those that make the code smaller run at every level, because the Java machine has so little room.
pub fn pipeline(level: Level) -> Vec<Pass> {
    let passes = [
        (Level::O0, DELEGATE_REALS),
        (Level::O0, EXPOSE_HEAP),
        (Level::O2, DUPLICATE_RETURNS),
        (Level::O1, SINK_VALUES),
        (Level::O1, ADVANCE_SHUFFLES),
        (Level::O0, LEAVE_SSA),
        (Level::O0, BUILD_TREES),
        (Level::O0, DROP_RESULTS),
        (Level::O1, DELAY_UPDATES),
        (Level::O0, COALESCE_VARIABLES),
        (Level::O0, ASSIGN_SLOTS),
        (Level::O0, CLEAR_DEAD_SLOTS),
        (Level::O0, LAY_OUT_BLOCKS),
        (Level::O2, DUPLICATE_TAILS),
        (Level::O2, LAY_OUT_BLOCKS),
        (Level::O0, SELECT_INSTRUCTIONS),
        (Level::O0, PEEPHOLE),
        (Level::O0, PLACE_DATA),
    ];
    passes.into_iter().filter(|(least, _)| level >= *least).map(|(_, pass)| pass).collect()
}
