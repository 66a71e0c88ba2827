//! The short way from `core` to the Simple Stack Machine, by the schemes of a compiler course.
//!
//! These are the passes to read first. `docs/textbook.md` goes through them with an example.

mod allocate_records;
mod emit_code;
mod lay_out_frames;
mod recognise_statements;

mod debug_info;

pub use debug_info::{DebugInfo, Place, Routine, Variable, compile_for_debugging, type_in_source};

use nanopass::Pass;

/// The passes of this stage, in order. Those that turn closures into records come first.
pub fn pipeline() -> Vec<Pass> {
    let own = vec![
        allocate_records::ALLOCATE_RECORDS,
        recognise_statements::RECOGNISE_STATEMENTS,
        lay_out_frames::LAY_OUT_FRAMES,
        emit_code::EMIT_CODE,
    ];
    [crate::middle::to_plain_functions(), own].concat()
}
