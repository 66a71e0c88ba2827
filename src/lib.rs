//! The splc compiler, as a library.

pub mod check;
pub mod generate;
pub mod plugin;

mod cli;
mod compiler;
mod decode;
mod execute;
mod format;
mod language;
mod readers;
mod report;
mod runtime;
mod sources;
mod stdlib;
mod target;

pub use cli::main;
pub use compiler::Compiler;
pub use execute::execute;
pub use format::{format, format_with_types};
pub use language::Language;
pub use readers::read;
pub use report::render;
pub use sources::{Location, Source, Sources};
pub use target::Target;
