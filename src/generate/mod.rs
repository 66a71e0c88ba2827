//! Random programs, for testing passes.
//!
//! Every program is well typed and ends, though some end in a fault. They print much of what they
//! compute, and shrink to smaller programs of which the same holds.
//!
//! ```
//! use proptest::test_runner::{Config, TestRunner};
//! use splc::check::Text;
//! use splc::generate::{Dialect, programs};
//!
//! // A plug-in would put its pass into `compiler.pipeline` here.
//! let compiler = splc::Compiler::new(splc::Language::Spl, Default::default());
//! let config = Config { cases: 5, max_shrink_iters: 10_000, ..Config::default() };
//! let result = TestRunner::new(config).run(&programs(Dialect::Spl), |program| {
//!     let verdict = program.check(&compiler, Text::Trust);
//!     proptest::prop_assert!(verdict.finding().is_none(), "{verdict}");
//!     Ok(())
//! });
//! result.unwrap();
//! ```

mod features;
mod lang0;
mod recipe;
mod spiral;
mod spl;

pub use features::{Feature, Features};
pub use lang0::lang0_programs;
pub use spiral::spiral_programs;
pub use spl::{Dialect, Programs, Shrinking, programs};

use crate::check::{Text, Verdict, check};
use crate::{Compiler, Language, Sources, read};
use nanopass::{AnyIr, Diagnostics, Input};
use proptest::strategy::{BoxedStrategy, Strategy};
use splc_passes::Options;
use std::fmt;

/// How much longer a program may take if every allocation collects. Each collection reads all of &SPL's
/// raw memory, which takes some 80,000 steps even on a machine of 14,000 words.
const COLLECTING_OVERHEAD: u64 = 100;

/// The share of programs that have a stream, if they may.
const STREAM_PERCENT: usize = 5;

/// A `proptest` strategy for programs in any language that use only these `features`.
///
/// Whether a program overflows, faults or depends on the order of evaluation shows only when it runs.
/// Without those features it seldom does, and `splc generate` passes over the ones that do.
pub fn programs_with(language: Language, features: Features) -> BoxedStrategy<Program> {
    match (Dialect::of(language), language) {
        (Some(dialect), _) => programs(dialect).with(features).boxed(),
        (None, Language::Spiral) => spiral::programs(features).boxed(),
        (None, _) => lang0::programs(features).boxed(),
    }
}

/// For some programs, the length of a stream, which is too long to keep in 66,000 words.
fn stream_lengths(features: Features) -> BoxedStrategy<Option<u32>> {
    match features.has(Feature::Streams) {
        true => proptest::option::weighted(STREAM_PERCENT as f64 / 100.0, 4_000..5_000u32).boxed(),
        false => proptest::strategy::Just(None).boxed(),
    }
}

/// A generated program. `Debug` shows its text as it is, which suits the report of a failed test.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// What it is written in.
    pub language: Language,
    /// The source.
    pub text: String,
}

impl Program {
    /// Any program, such as one that was once generated and is now kept as a test.
    pub fn new(language: Language, text: impl Into<String>) -> Program {
        Program { language, text: text.into() }
    }

    /// Numbers for a program to read, and a budget far beyond what it needs.
    pub fn input() -> Input {
        let mut input = Input::with_budget(20_000_000);
        input.stdin = "3\n-7\n0\n12\n1\n-2147483648\n5\n".repeat(100).into_bytes();
        input
    }

    /// [`Program::input`], with the budget that it needs under these `options`.
    pub fn input_for(options: &Options) -> Input {
        let mut input = Program::input();
        input.max_steps *= if options.collect_always { COLLECTING_OVERHEAD } else { 1 };
        input
    }

    /// The program in the first IR of its language.
    pub fn read(&self) -> Result<AnyIr, Diagnostics> {
        let mut sources = Sources::default();
        let file = sources.add("generated", &*self.text);
        read(self.language, file, &mut sources)
    }

    /// Runs [`check`] on the program, with [`Program::input_for`] the compiler's options.
    pub fn check(&self, compiler: &Compiler, text: Text) -> Verdict {
        let input = compiler.context.get().map_or_else(|_| Program::input(), Program::input_for);
        let verdict = |program| check(compiler, program, &input, text);
        self.read().map_or_else(Verdict::Rejected, verdict)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", self.text)
    }
}
