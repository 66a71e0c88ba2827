//! From `core` to `ssa` by way of continuation-passing style: `--route cps`.

mod contify_functions;
mod convert_letfuns;
mod convert_to_cps;
mod flatten_continuations;
mod sequence_assignments;
mod shrink_terms;
mod support;
mod uncover_assignments;

use crate::{Level, middle};
use nanopass::Pass;

/// The passes that take the place of [`middle::pipeline`], in order.
pub fn pipeline(level: Level) -> Vec<Pass> {
    let mut passes = middle::to_captured();
    passes.extend([uncover_assignments::UNCOVER_ASSIGNMENTS, convert_to_cps::CONVERT_TO_CPS]);
    if level > Level::O0 {
        passes.extend([
            shrink_terms::SHRINK_TERMS,
            contify_functions::CONTIFY_FUNCTIONS,
            shrink_terms::SHRINK_TERMS,
        ]);
    }
    passes.extend([
        convert_letfuns::CONVERT_LETFUNS,
        flatten_continuations::FLATTEN_CONTINUATIONS,
        sequence_assignments::SEQUENCE_ASSIGNMENTS,
        middle::CONSTRUCT_SSA,
    ]);
    passes
}
