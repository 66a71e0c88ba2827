//! The passes of splc, in a module for each stage. Each stage lists its passes in `pipeline`.
//!
//! Passes find what they need besides the program in the [`nanopass::Context`]: the [`Options`],
//! the [`Library`], the [`optimise::Rules`] and a place for [`Warnings`].

pub mod cps;
pub mod dynamic;
pub mod lang0;
pub mod middle;
pub mod native;
pub mod optimise;
pub mod shared;
pub mod spiral;
pub mod spl;
pub mod ssm;
pub mod textbook;
pub mod words;

mod options;
mod runtime;
mod warnings;

pub use options::{Level, Options, Route, Style};
pub use runtime::{Library, Runtime};
pub use warnings::Warnings;
