//! Code for the Simple Stack Machine: a [`Program`], in which the data has no place yet, and the
//! [`Assembly`] that is written to a file.
//!
//! Neither has an interpreter here. They run on the machine itself.

mod assembly;
mod backtrace;
mod line;
mod opcode;
mod outline;
mod parse;
mod program;

pub use assembly::{Assembly, Footprint};
pub use line::{Instruction, Line, Operand};
pub use opcode::{Opcode, Register, trap};
pub use program::Program;
