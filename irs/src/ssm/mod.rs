//! Code for the Simple Stack Machine.

mod opcode;

pub use opcode::{Opcode, Register, trap};
