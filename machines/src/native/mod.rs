//! Native code, by way of Cranelift. `docs/native.md` describes the whole.
//!
//! [`pipeline`] takes `words` to [`Cranelift`] IR and on to [`MachineCode`], which can
//! [run](MachineCode::run) in this process or be [linked](link) into an executable.

mod count_steps;
mod cranelift;
mod effort;
mod generate;
mod host;
mod link;
mod machine_code;
mod recipe;
mod reports;
mod roots;
mod translate;
mod traps;

pub use cranelift::Cranelift;
pub use host::{Ending, Streams};
pub use link::{LinkError, link};
pub use machine_code::MachineCode;
pub use traps::Fault;

use generate::GENERATE_CODE;
use nanopass::Pass;
use translate::TRANSLATE_TO_CRANELIFT;

/// The choices that affect the code. The passes find them in their context.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    memory: u32,
    optimises: bool,
}

impl Settings {
    /// The most words that the statics and the heap can have.
    pub const MAX_MEMORY: u32 = 1 << 30;

    /// `memory` is the number of words for the statics and the heap. The stack may take as many.
    pub fn new(memory: u32, optimises: bool) -> Settings {
        Settings { memory: memory.min(Settings::MAX_MEMORY), optimises }
    }
}

/// The passes from `words` to [`MachineCode`], in order.
pub fn pipeline() -> Vec<Pass> {
    vec![TRANSLATE_TO_CRANELIFT, GENERATE_CODE]
}
