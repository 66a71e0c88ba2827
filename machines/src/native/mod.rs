//! Native code, by way of Cranelift. `docs/native.md` describes the whole.
//!
//! After the passes of [`prepare`], [`pipeline`] takes `words` to Cranelift's IR and on to
//! [`MachineCode`], which can [run](MachineCode::run) in this process or be [linked](link) into an
//! executable.
//!
//! Without the cargo feature `native`, or outside Unix, those names still exist, so their users need no `cfg`. But
//! the pipeline only [explains](require) itself, and there is never any machine code.

pub mod prepare;

mod outcome;

cfg_if::cfg_if! {
    if #[cfg(all(unix, feature = "native"))] {
        mod count_steps;
        mod cranelift;
        mod effort;
        mod generate;
        mod host;
        mod link;
        mod machine_code;
        mod object_file;
        mod recipe;
        mod reports;
        mod roots;
        mod translate;
        mod traps;

        pub use cranelift::Cranelift;
        pub use link::Linker;
        pub use machine_code::MachineCode;

        const PASSES: &[Pass] = &[translate::TRANSLATE_TO_CRANELIFT, generate::GENERATE_CODE];
    } else {
        mod absent;

        pub use absent::{Linker, MachineCode};

        const PASSES: &[Pass] = &[absent::GENERATE_CODE];
    }
}

pub use outcome::{Calls, Ending, Fault, LinkError, Role, Streams};

use nanopass::{Pass, Span, Symbol};

/// The passes from `words` to [`MachineCode`], in order.
pub fn pipeline() -> Vec<Pass> {
    PASSES.to_vec()
}

/// Fails, with advice for the user, unless this build can make native code.
pub fn require() -> Result<(), &'static str> {
    cfg!(all(unix, feature = "native")).then_some(()).ok_or(NOT_BUILT)
}

const NOT_BUILT: &str = if cfg!(unix) {
    "this splc was built without native code; \
     use `--target ssm`, or build it with the cargo feature `native`"
} else {
    "native code needs Linux or macOS (on Windows, WSL will do); \
     `--target ssm` runs every language here"
};

/// The text of `splc.h`, which the C behind Spiral's `extern` includes.
pub const HEADER: &str = include_str!("host/splc.h");

/// [`Linker::link`], with the usual C compiler and no file of the user's.
pub fn link_with_calls(
    code: &MachineCode,
    report: impl Fn(Fault) -> String,
    place: impl Fn(Span, Role) -> Option<String>,
) -> Result<Vec<u8>, LinkError> {
    Linker::default().link(code, report, place)
}

/// [`link_with_calls`], for an executable that names only the place of a fault.
pub fn link(
    code: &MachineCode,
    report: impl Fn(Symbol) -> String,
    place: impl Fn(Span) -> Option<String>,
) -> Result<Vec<u8>, LinkError> {
    let place = |span, role| place(span).filter(|_| role == Role::Fault);
    link_with_calls(code, |fault| report(fault.message), place)
}

/// The choices that affect the code. The passes find them in their context.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(
    not(all(unix, feature = "native")),
    expect(dead_code, reason = "only Cranelift's passes read it")
)]
pub struct Settings {
    memory: u32,
    optimises: bool,
}

impl Settings {
    /// The most words that the statics and the heap can have.
    pub const MAX_MEMORY: u32 = 1 << 30;

    /// `memory` is the number of words for the statics and the heap. The stack may take as many.
    pub fn new(memory: u32, optimises: bool) -> Settings {
        Settings { memory: memory.min(Settings::MAX_MEMORY), optimises }
    }
}
