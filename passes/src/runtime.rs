use nanopass::Diagnostics;
use splc_irs::ssa;

/// Compiles parts of the run-time, for passes that link them in.
///
/// The run-time is source code, and reading that is the driver's job, so the driver supplies this.
#[derive(Clone, Copy)]
pub struct Runtime {
    /// Takes a file of `stdlib/` to optimised SSA, keeping only what the named functions need.
    /// Its `$start` does nothing, so its globals start as zero.
    pub compile: fn(file: &'static str, exports: &[&str]) -> Result<ssa::Program, Diagnostics>,
}
