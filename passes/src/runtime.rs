use nanopass::{AnyIr, Diagnostics, IrKind};
use splc_irs::middle::core;
use splc_irs::ssa;

/// Compiles parts of the run-time, for passes that link them in.
///
/// The run-time is source code, and reading that is the driver's job, so the driver supplies this.
#[derive(Clone, Copy)]
pub struct Runtime {
    /// Takes a file of `stdlib/` to `core` or to optimised `ssa`, keeping only what the named
    /// functions need. It has no spans, and its `$start` does nothing, so its globals start as zero.
    pub compile: fn(file: &'static str, exports: &[&str], IrKind) -> Result<AnyIr, Diagnostics>,
}

impl Runtime {
    pub(crate) fn lowered(
        &self,
        file: &'static str,
        exports: &[&str],
    ) -> Result<core::Program, Diagnostics> {
        Ok((self.compile)(file, exports, IrKind::of::<core::Program>())?.downcast()?)
    }

    pub(crate) fn optimised(
        &self,
        file: &'static str,
        exports: &[&str],
    ) -> Result<ssa::Program, Diagnostics> {
        Ok((self.compile)(file, exports, IrKind::of::<ssa::Program>())?.downcast()?)
    }
}
