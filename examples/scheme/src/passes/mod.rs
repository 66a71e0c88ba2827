//! The passes, a module for each.

mod convert_assignments;
mod convert_closures;
mod explicate_control;
mod recognize_context;
mod remove_complex_operands;
mod remove_letrec;
mod select_instructions;
mod shrink;
mod uncover_free;
mod uniquify;

/// The whole compiler.
pub fn pipeline() -> nanopass::Pipeline {
    nanopass::Pipeline::new([
        uniquify::UNIQUIFY,
        shrink::SHRINK,
        remove_letrec::REMOVE_LETREC,
        convert_assignments::CONVERT_ASSIGNMENTS,
        uncover_free::UNCOVER_FREE,
        convert_closures::CONVERT_CLOSURES,
        remove_complex_operands::REMOVE_COMPLEX_OPERANDS,
        recognize_context::RECOGNIZE_CONTEXT,
        explicate_control::EXPLICATE_CONTROL,
        select_instructions::SELECT_INSTRUCTIONS,
    ])
}
