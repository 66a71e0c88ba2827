use splc_irs::SsmVersion;
use splc_irs::spl::Ordering;

/// The choices that affect the code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How hard to optimise.
    pub level: Level,
    /// How many words the machine has for code, statics, heap and stack.
    pub memory: u32,
    /// Whether every allocation collects garbage, so that a lost root shows at once.
    pub collect_always: bool,
    /// Which way the SPL family takes to the SSM.
    pub style: Style,
    /// The version of the SSM that the code is for.
    pub machine: SsmVersion,
    /// How SPL orders lists and tuples. Left open, it is by position, with a warning.
    pub ordering: Option<Ordering>,
    /// Which way the program takes from `core` to `ssa`.
    pub route: Route,
}

nanopass::keywords! {
    /// A way from `core` to `ssa`, as `--route` names it.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Route {
        /// By statements, and then jumps.
        #[default]
        Direct = "direct",
        /// By continuation-passing style.
        Cps = "cps",
    }
}

nanopass::keywords! {
    /// A way from `core` to the SSM, as `--style` names it.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Style {
        /// Through SSA and the optimiser, with a garbage collector.
        #[default]
        Optimised = "optimised",
        /// By the course's schemes, in code that is meant to be read.
        Textbook = "textbook",
    }
}

/// How hard to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Only what the language promises, such as tail calls in constant stack.
    O0,
    /// Clean-ups within each function.
    O1,
    /// Everything.
    #[default]
    O2,
}

impl Options {
    /// The memory of the Java machine.
    pub const JAVA_MEMORY: u32 = 5_000;

    /// More memory than a program is likely to need. It is taken only as it is used.
    pub const PLENTY_OF_MEMORY: u32 = 1 << 27;

    /// The same for native code with a copying collector, which can use only half of it at a time.
    pub const PLENTY_FOR_COPYING: u32 = 1 << 30;

    /// Whether memory is so scarce that no pass should trade size for speed. That way, optimising
    /// does not stop a program from fitting.
    pub fn favours_size(&self) -> bool {
        self.memory < 1 << 16
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            level: Level::default(),
            memory: Options::PLENTY_OF_MEMORY,
            collect_always: false,
            style: Style::default(),
            machine: SsmVersion::default(),
            ordering: None,
            route: Route::default(),
        }
    }
}
