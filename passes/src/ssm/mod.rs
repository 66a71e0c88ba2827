//! From `words` to code for the Simple Stack Machine. `docs/back-end.md` describes the whole.

mod advance_shuffles;
mod assign_slots;
mod build_trees;
mod clear_dead_slots;
mod coalesce_variables;
mod delay_updates;
mod drop_results;
mod duplicate_returns;
mod duplicate_tails;
mod lay_out_blocks;
mod leave_ssa;
mod measure;
mod peephole;
mod place_data;
mod select;
mod sink_values;

mod support;

pub(crate) use measure::{Needs, measure};
pub use place_data::is_too_large;
pub(crate) use place_data::place_data;
pub(crate) use select::{Listing, opcode_of};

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
        (Level::O2, duplicate_returns::DUPLICATE_RETURNS),
        (Level::O1, sink_values::SINK_VALUES),
        (Level::O1, advance_shuffles::ADVANCE_SHUFFLES),
        (Level::O0, leave_ssa::LEAVE_SSA),
        (Level::O0, build_trees::BUILD_TREES),
        (Level::O0, drop_results::DROP_RESULTS),
        (Level::O1, delay_updates::DELAY_UPDATES),
        (Level::O0, coalesce_variables::COALESCE_VARIABLES),
        (Level::O0, assign_slots::ASSIGN_SLOTS),
        (Level::O0, clear_dead_slots::CLEAR_DEAD_SLOTS),
        (Level::O0, lay_out_blocks::LAY_OUT_BLOCKS),
        (Level::O2, duplicate_tails::DUPLICATE_TAILS),
        (Level::O2, lay_out_blocks::LAY_OUT_BLOCKS),
        (Level::O0, select::SELECT_INSTRUCTIONS),
        (Level::O0, peephole::PEEPHOLE),
        (Level::O0, place_data::PLACE_DATA),
    ];
    passes.into_iter().filter(|(least, _)| level >= *least).map(|(_, pass)| pass).collect()
}
