//! The Simple Stack Machine: an assembler, a plain stepper, a fast VM, a sanitizer, and a
//! [recording] of a run that can go backwards.
//!
//! ```
//! use splc_machines::ssm::{Config, Ending, Machine, Streams, assemble};
//!
//! let image = assemble("ldc 6\nldc 7\nmul\ntrap 0").unwrap();
//! let mut output = Vec::new();
//! let streams =
//!     Streams { input: &mut std::io::empty(), output: &mut output, errors: &mut std::io::sink() };
//! let outcome = Machine::new(&image, &Config::default(), streams).unwrap().run();
//! assert_eq!((outcome.ending, outcome.steps), (Ending::Halted, 5));
//! assert_eq!(output, b"42");
//! ```
//!
//! `step.rs` defines what each instruction does. The code under `fast/` only ever does the same
//! sooner, and hands anything unusual back to it.

mod arithmetic;
mod assembler;
mod calls;
mod cells;
mod config;
mod console;
mod ending;
mod fast;
mod files;
mod functions;
mod image;
mod instruction;
mod machine;
mod memory;
mod observers;
pub mod recording;
mod sanitizer;
mod step;
mod traps;
mod undoable;

pub use assembler::{
    AssemblyError, AssemblyErrorKind, AssemblyWarning, AssemblyWarningKind, assemble,
    assemble_despite_errors, assemble_for, java_report, java_report_on,
};
pub use calls::Call;
pub use config::{Config, DEFAULT_MEMORY, Dialect, MAX_MEMORY};
pub use console::Streams;
pub use ending::{Ending, Fault, FaultKind, Outcome};
pub use functions::Functions;
pub use image::{Image, Label};
pub use instruction::Instruction;
pub use machine::{LoadError, Machine};
pub use observers::{Collision, CollisionWatch, Observer, Profile, Trace};
pub use sanitizer::{Finding, Mistake};
pub use traps::knows_trap;
