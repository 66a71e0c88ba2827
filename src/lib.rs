//! The splc compiler, as a library.

mod language;
mod readers;
mod sources;
mod stdlib;

pub use language::Language;
pub use readers::read;
pub use sources::{Location, Source, Sources};
