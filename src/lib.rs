//! The splc compiler, as a library.

pub mod check;
pub mod debug;
pub mod generate;
pub mod plugin;

mod advice;
mod cli;
mod driver;
mod format;
mod harness;
mod lsp;
mod report;
mod syntax;
mod workbench;

pub use cli::main;
pub use driver::compiler::Compiler;
pub use driver::execute::execute;
pub use driver::language::Language;
pub use driver::sources::{Location, Source, Sources};
pub use driver::target::Target;
pub use format::{format, format_with_types};
pub use report::render;
pub use syntax::read;
