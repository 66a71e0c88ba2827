//! Runs a program at any stage of the pipeline.

use nanopass::{AnyIr, Input, Outcome};

/// Runs `program` on its IR's interpreter, or on the machine that it is code for.
/// An IR that has no meaning yet, such as one from before type inference, gives nothing.
pub fn execute(program: &AnyIr, input: &Input) -> Option<Outcome> {
    program.run(input)
}
