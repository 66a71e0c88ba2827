//! Generated programs that are fair to ask of another compiler.
//!
//! The generator keeps to a grammar, but only a run shows whether a program overflows or fits the
//! machine. So a seed stands for a series of programs, and names the first that passes.

use super::error;
use super::reference::{Case, Expected, Reference};
use crate::Language;
use crate::generate::{Dialect, Feature, Features, Program, programs, programs_with};
use nanopass::Diagnostic;
use proptest::strategy::{BoxedStrategy, Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Far more than any choice of features is known to need.
const MOST_ATTEMPTS: usize = 2_000;

/// A program, and what it should do.
pub(crate) struct Sample {
    pub case: Case,
    pub expected: Expected,
    /// What knows how to shrink a generated one within its grammar.
    pub(super) tree: Option<Box<dyn ValueTree<Value = Program>>>,
}

impl Sample {
    /// With all features, this is the program that `fuzz` checks for the same seed.
    pub(crate) fn generate(
        reference: &Reference,
        language: Language,
        features: Features,
        seed: u64,
    ) -> Result<Sample, Diagnostic> {
        let known = allowances(language, features);
        let must_fit =
            !(language.is_dynamic() || known.has(Feature::Large) || known.has(Feature::Streams));
        let name = format!("seed-{seed}");
        first(reference, &programs_with(language, features), &name, seed, |case, expected| {
            let Expected::Run(behaviour) = expected else { return Ok(false) };
            Ok((!behaviour.output.is_empty() || behaviour.faults || known == Features::ALL)
                && (!must_fit || reference.is_small(case, behaviour)?)
                && behaviour.relies_on(known).next().is_none())
        })
    }

    pub(super) fn ill_typed(
        reference: &Reference,
        language: Language,
        features: Features,
        seed: u64,
    ) -> Result<Sample, Diagnostic> {
        let dialect = Dialect::of(language)
            .ok_or_else(|| error(format!("no program is ill typed in `{language}`")))?;
        let programs = programs(dialect).with(features).with_mistake().boxed();
        let is_refused =
            |_: &Case, expected: &Expected| Ok(matches!(expected, Expected::Refusal(_)));
        first(reference, &programs, &format!("ill-typed-{seed}"), seed, is_refused)
    }
}

/// `features`, and whatever the definition of `language` leaves no doubt about.
pub(super) fn allowances(language: Language, features: Features) -> Features {
    let is_moot = |feature: &Feature| !Features::ALL.within(language).has(*feature);
    Features::ALL.iter().filter(is_moot).fold(features, Features::with)
}

/// How the name of a file in `language` ends.
pub(crate) fn extension(language: Language) -> &'static str {
    match language {
        Language::Spl | Language::MySpl | Language::AndSpl => "spl",
        Language::Splb => "splb",
        Language::Spiral => "spiral",
        Language::Lang0 => "l0",
    }
}

fn first(
    reference: &Reference,
    programs: &BoxedStrategy<Program>,
    name: &str,
    seed: u64,
    suits: impl Fn(&Case, &Expected) -> Result<bool, Diagnostic>,
) -> Result<Sample, Diagnostic> {
    let mut runner =
        TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() });
    let input = Program::input();
    for _ in 0..MOST_ATTEMPTS {
        let tree = programs.new_tree(&mut runner).map_err(|why| error(why.to_string()))?;
        let Program { language, text } = tree.current();
        let path = format!("{name}.{}", extension(language)).into();
        let reads = text.contains("readInt(") || text.contains("readChar(");
        let stdin = if reads { input.stdin.clone() } else { Vec::new() };
        let case = Case { language, path, is_saved: false, text, input: stdin };
        let expected = reference.expect(&case, input.max_steps)?;
        if suits(&case, &expected)? {
            return Ok(Sample { case, expected, tree: Some(tree) });
        }
    }
    Err(error(format!("no program with these features was found for the seed {seed}")))
}
