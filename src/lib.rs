//! The splc compiler, as a library.

mod cli;
mod compiler;
mod decode;
mod language;
mod readers;
mod report;
mod runtime;
mod sources;
mod stdlib;

pub use cli::main;
pub use compiler::Compiler;
pub use language::Language;
pub use readers::read;
pub use report::render;
pub use sources::{Location, Source, Sources};
