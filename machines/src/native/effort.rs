//! How hard Cranelift works on a function.

use super::Settings;
use super::roots::Frame;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use nanopass::{Diagnostic, Span};
use splc_irs::ssa::{Dominators, Flow, Function, Loops};

/// Cranelift's optimiser and its best register allocator take more than linear time. They get no
/// function with more instructions than this...
const MOST_INSTRUCTIONS: usize = 20_000;
/// ...or with loops nested deeper than this.
const DEEPEST_LOOP: usize = 100;

/// The kind of processor that this process runs on, set up in two ways. Its optional features are
/// left out, so that an executable also runs on others.
pub(super) struct Isas {
    pub usual: OwnedTargetIsa,
    /// Makes slower code, in linear time.
    hasty: OwnedTargetIsa,
}

impl Isas {
    pub(super) fn new(settings: Settings) -> Result<Isas, Diagnostic> {
        let level = if settings.optimises { "speed" } else { "none" };
        Ok(Isas { usual: isa(level, "backtracking")?, hasty: isa("none", "single_pass")? })
    }

    pub(super) fn choose(&self, function: &Function, flow: &Flow, frame: &Frame) -> OwnedTargetIsa {
        let nests_deep = || {
            let loops = Loops::of(flow, &Dominators::of(flow));
            flow.order().iter().any(|&block| loops.depth(block) > DEEPEST_LOOP)
        };
        let is_huge = function.size() > MOST_INSTRUCTIONS
            || frame.is_crowded()
            || flow.order().len() > DEEPEST_LOOP && nests_deep();
        if is_huge { self.hasty.clone() } else { self.usual.clone() }
    }
}

fn isa(level: &str, allocator: &str) -> Result<OwnedTargetIsa, Diagnostic> {
    let unsupported = |reason: String| {
        Diagnostic::error(Span::NONE, format!("there is no native target here: {reason}"))
    };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", level),
        ("regalloc_algorithm", allocator),
        // `Ir::verify` does this on demand.
        ("enable_verifier", "false"),
        // It holds the base of the program's memory.
        ("enable_pinned_reg", "true"),
        // Tail calls need them, and so does the search for the place of a fault.
        ("preserve_frame_pointers", "true"),
        // A large frame must not jump over the guard at the end of the stack.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("probestack_size_log2", "16"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).map_err(|error| unsupported(error.to_string()))?;
    }
    let isa =
        cranelift_native::builder_with_options(false).map_err(|why| unsupported(why.into()))?;
    isa.finish(settings::Flags::new(flags)).map_err(|error| unsupported(error.to_string()))
}
