//! The tests of the plug-in, and through it of splc's interface for plug-ins in Rust.

mod command_line;
mod generated;
mod library;
mod on_ssa;
mod own_ir;
