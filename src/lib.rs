//! The splc compiler, as a library.

// The playground leaves out the commands, and with them the only users of much else.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

pub mod check;
pub mod debug;
pub mod generate;
pub mod playground;
pub mod plugin;

mod advice;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod driver;
mod format;
#[cfg(not(target_family = "wasm"))]
mod harness;
#[cfg(not(target_family = "wasm"))]
mod lsp;
mod report;
mod running;
mod syntax;
mod workbench;

#[cfg(not(target_family = "wasm"))]
pub use cli::main;
pub use driver::compiler::Compiler;
pub use driver::execute::execute;
pub use driver::language::Language;
pub use driver::sources::{Location, Source, Sources};
pub use driver::target::Target;
pub use format::{format, format_with_types};
pub use report::render;
pub use syntax::read;
