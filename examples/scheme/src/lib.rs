//! A small Scheme compiler in ten passes, down to two-address instructions.

pub mod irs;
pub mod passes;

mod interpret;
mod primitive;
mod read;

pub use primitive::Primitive;
pub use read::read;
