//! The options under which programs are checked.

use splc_passes::{Level, Options};

pub(super) const LEVELS: [Level; 3] = [Level::O0, Level::O1, Level::O2];

/// Little enough that passes favour size and the heap fills up, and enough for most code.
pub(super) const SMALL_MEMORY: u32 = 14_000;

/// Every way to compile at `level`.
pub(super) fn settings(level: Level) -> [Options; 4] {
    let plenty = Options::PLENTY_OF_MEMORY;
    [(plenty, false), (SMALL_MEMORY, false), (plenty, true), (SMALL_MEMORY, true)].map(
        |(memory, collect_always)| {
            let mut options = Options::default();
            (options.level, options.memory, options.collect_always) =
                (level, memory, collect_always);
            options
        },
    )
}

/// The flags that choose `options` on the command line.
pub(super) fn flags(options: &Options) -> String {
    let collecting = if options.collect_always { " --collect-always" } else { "" };
    format!("-{:?} --memory {}{collecting}", options.level, options.memory)
}

/// The number in an environment variable, with which a longer or another run is asked for.
pub(super) fn variable(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}
