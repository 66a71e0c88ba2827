//! The messages of faults that are not particular to one source language.

/// Only an executable holds the C of its user.
pub const NOT_LINKED: &str = "`extern` can call C only with `--link`";

/// A divisor was zero.
pub const DIVISION_BY_ZERO: &str = "division by zero";

/// A raw address lay outside memory.
pub const BAD_ADDRESS: &str = "bad address";

/// The input ended, or its next line was not what the program asked for.
pub const BAD_INPUT: &str = "bad input";

/// The heap cannot hold the live data. Whether this happens may change with optimisation.
pub const OUT_OF_MEMORY: &str = "out of memory";

/// Calls are nested too deep. Whether this happens may change with optimisation.
pub const STACK_OVERFLOW: &str = "stack overflow";

/// How a run ends that faults with `message`.
pub fn ending(message: &str) -> nanopass::Ending {
    match message {
        OUT_OF_MEMORY | STACK_OVERFLOW => nanopass::Ending::Exhausted(message.to_owned()),
        _ => nanopass::Ending::Fault(message.to_owned()),
    }
}

/// How a run ends that has used up its steps.
pub fn step_limit() -> nanopass::Ending {
    nanopass::Ending::Exhausted("step limit reached".to_owned())
}
