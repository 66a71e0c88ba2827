//! Checks a compiler on generated programs.

mod tally;

pub(crate) use tally::{Row, Tally};

use crate::check::{Check, Finding, Text, Verdict, simplest};
use crate::dump::Header;
use crate::{Driver, Sources, Variant};
use nanopass::{AnyIr, Diagnostic, Diagnostics, Input, IrKind, Span, Term};
use proptest::strategy::{BoxedStrategy, Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The steps of each run, unless a generator says otherwise.
pub(crate) const DEFAULT_BUDGET: u64 = 1_000_000;

/// The name of a generated program's file.
pub(crate) const FILE_NAME: &str = "generated";

/// One program in so many is also compiled in the other ways that users compile it.
const VARIANT_PERIOD: u64 = 4;

/// One program in so many has the text of its IRs read back, which costs several times the rest.
const ROUND_TRIP_PERIOD: u64 = 25;

pub(crate) struct Fuzzer<'a> {
    pub driver: &'a dyn Driver,
    /// The usual way to compile comes first.
    pub variants: &'a [Variant],
    pub programs: BoxedStrategy<Program>,
    pub input: Input,
}

/// A generated program.
#[derive(Clone, Debug)]
pub(crate) enum Program {
    Source(String),
    /// One that is derived from the grammar of the first IR.
    Derived(IrKind, Term),
}

/// A small program on which a pass is wrong.
pub(crate) struct Counterexample<'a> {
    /// Source text, or a dump.
    pub text: String,
    pub finding: Box<Finding>,
    pub variant: &'a Variant,
    /// Whether it fails only if it is given the input.
    pub needs_input: bool,
}

impl<'a> Fuzzer<'a> {
    /// Checks the program with this number, and adds what the passes did to it to `tally`.
    pub(crate) fn examine(
        &self,
        number: u64,
        tally: &mut Tally,
    ) -> Result<Option<Counterexample<'a>>, Diagnostic> {
        let config = Config { rng_seed: RngSeed::Fixed(number), ..Config::default() };
        let tree = self.programs.new_tree(&mut TestRunner::new(config)).map_err(|reason| {
            Diagnostic::error(Span::NONE, format!("cannot generate a program: {reason}"))
        })?;
        let program = match self.read(&tree.current()) {
            Ok(program) => program,
            Err(errors) => {
                tally.count_verdict(number, &Verdict::Rejected(errors));
                return Ok(None);
            }
        };

        let is_due = |period| number.is_multiple_of(period);
        let count = if is_due(VARIANT_PERIOD) { self.variants.len() } else { 1 };
        for (position, variant) in self.variants[..count].iter().enumerate() {
            let reads_back = position == 0 && is_due(ROUND_TRIP_PERIOD);
            let text = if reads_back { Text::RoundTrip } else { Text::Trust };
            let check = variant.compiler.check(self.driver, &self.input, text);
            let verdict = match position {
                0 => {
                    let verdict = tally.count(self.driver, &check, program.clone());
                    tally.count_verdict(number, &verdict);
                    verdict
                }
                _ => check.run(program.clone()),
            };
            if let Verdict::Failed(finding) = verdict {
                return Ok(Some(self.shrink(tree, &program, &check, finding, variant)));
            }
        }
        Ok(None)
    }

    fn read(&self, program: &Program) -> Result<AnyIr, Diagnostics> {
        match program {
            Program::Source(text) => {
                let mut sources = Sources::default();
                self.driver.read(sources.add(FILE_NAME, text), &mut sources)
            }
            Program::Derived(ir, term) => Ok(ir
                .build(term)
                .ok_or_else(|| Diagnostic::bug(format!("a derived program is not `{ir:?}`")))?),
        }
    }

    /// Shrinks as the strategy does, which knows the language, and source text then as `reduce` does.
    fn shrink(
        &self,
        tree: impl ValueTree<Value = Program>,
        original: &AnyIr,
        check: &Check,
        finding: Box<Finding>,
        variant: &'a Variant,
    ) -> Counterexample<'a> {
        let still_fails = check.test_for(&finding, original);
        let smaller = simplest(tree, |it| self.read(it).is_ok_and(|it| still_fails(&it)));
        drop(still_fails);
        let (text, program) = match smaller {
            Program::Source(text) => {
                let read = |text: &str| self.read(&Program::Source(text.to_owned())).ok();
                let text = check.reduce_source(&text, read, &finding);
                let program = read(&text).unwrap_or_else(|| original.clone());
                (text, program)
            }
            Program::Derived(ir, term) => {
                let program = ir.build(&term).unwrap_or_else(|| original.clone());
                let header = Header::of(&program, None, self.driver.settings(check.context));
                (header.above(self.driver.name(), &program), program)
            }
        };

        let nothing = Input::with_budget(self.input.max_steps);
        let without_input = Check { input: &nothing, ..*check }.run(program.clone());
        let needs_input = !without_input.finding().is_some_and(|it| it.resembles(&finding));
        // What is reported should be about the small program.
        let finding = match check.run(program) {
            Verdict::Failed(latest) => latest,
            _ => finding,
        };
        Counterexample { text, finding, variant, needs_input }
    }
}
