//! The settings of a run.

/// The words of memory that the Java machine has.
pub const DEFAULT_MEMORY: usize = 5_000;

/// The most words of memory that a machine can have.
pub const MAX_MEMORY: usize = 1 << 30;

/// How to run a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// Words of memory, at most [`MAX_MEMORY`]. The host supplies them only as they are touched.
    pub memory: usize,
    /// How many instructions may run.
    pub max_steps: Option<u64>,
    /// What happens when a program goes wrong.
    pub dialect: Dialect,
    /// Whether the program may open the host's files. If not, none is ever found.
    pub allow_files: bool,
    /// How often the fast VM steps an instruction before translating the code that starts there.
    /// This affects nothing but speed.
    pub warm_up: u8,
}

impl Default for Config {
    fn default() -> Self {
        Config {
            memory: DEFAULT_MEMORY,
            max_steps: None,
            dialect: Dialect::Splc,
            allow_files: true,
            warm_up: 24,
        }
    }
}

/// What happens when a program goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Every mistake ends the run with a fault, and the private traps work.
    Splc,
    /// As in `java -jar ssm.jar --cli`: an unknown opcode prints a notice and halts, and a bad
    /// address or register is reported on the error stream, and then read as 0 or not written.
    Java {
        /// Whether a bad address or register also ends the run, as with `--haltonerror`.
        halt_on_error: bool,
    },
}
