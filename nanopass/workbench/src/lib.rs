//! A command line for any [`nanopass`] pipeline: `run`, dumps, `passes`, `irs`, `opt`, `verify`,
//! `reduce`, `fuzz`, `explore` and `--plugin`.
//!
//! ```no_run
//! # mod tiny {
//! #     nanopass::language! { tiny; struct Program { value: i32 } }
//! # }
//! # fn read(text: &str, file: nanopass::FileId) -> Result<tiny::Program, nanopass::Diagnostic> {
//! #     nanopass::Ir::parse(text, file)
//! # }
//! # fn pipeline() -> nanopass::Pipeline { Default::default() }
//! fn main() -> std::process::ExitCode {
//!     nanopass_workbench::Workbench::new("tiny", read, pipeline()).main()
//! }
//! ```
//!
//! That is all for a compiler with one reader and one pipeline. One with flags or commands of its own
//! implements [`Driver`], and builds its command line from the parts in [`cli`].
//! [`check`] has `verify` and `reduce` for use in tests.

pub mod check;
pub mod cli;
pub mod derived;
pub mod explore;
pub mod plugin;
pub mod process;

mod blame;
mod changes;
mod driver;
mod dump;
mod fuzz;
mod report;
mod selector;
mod sources;
mod workbench;

pub use driver::{Compiler, Driver, Generator, Variant};
pub use dump::Settings;
pub use report::render;
pub use sources::{Location, Source, Sources};
pub use workbench::Workbench;
