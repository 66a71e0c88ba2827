//! How often generated programs give each optimisation something to do. One that never changes a
//! program is not tested by them. `--nocapture` shows the figures.

use super::settings::variable;
use nanopass::{AnyIr, Diagnostics, Observer, Pass, Pipeline};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use splc::generate::{Dialect, Program, lang0_programs, programs, spiral_programs};
use splc::{Compiler, Language, Target};
use splc_passes::optimise::Rules;
use splc_passes::{Level, Options, dynamic, middle, native, optimise, ssm};
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

/// Each optimisation must change one program in so many.
const PERIOD: usize = 20;

/// These serve only the objects and doubles of the dynamic languages.
const FOR_OBJECTS: [&str; 4] =
    ["delegate-reals", "delegate-rare-reals", "expose-heap", "unbox-reals"];

#[test]
fn spl_programs_exercise_the_optimiser_and_the_ssm_back_end() {
    let passes = [optimise::pipeline(Level::O2), ssm::pipeline(Level::O2)].concat();
    // That pass only chooses how much the others may do.
    let exempt = [&FOR_OBJECTS[..], &["set-budget"]].concat();
    census(Language::Spl, Target::Ssm, programs(Dialect::Spl), 100, &passes, &exempt);
}

#[test]
fn spl_programs_exercise_the_native_back_end() {
    let passes = native::pipeline(Level::O2);
    census(Language::Spl, Target::Native, programs(Dialect::Spl), 100, &passes, &FOR_OBJECTS);
}

#[test]
fn spiral_programs_exercise_the_dynamic_stage() {
    let passes = [dynamic::pipeline(), native::pipeline(Level::O2)].concat();
    // Spiral's `mod` by a power of two is a mask from the start.
    census(
        Language::Spiral,
        Target::Native,
        spiral_programs(),
        60,
        &passes,
        &["reduce-remainders"],
    );
}

#[test]
fn lang0_programs_exercise_the_dynamic_stage() {
    // The language has no doubles.
    let passes = dynamic::pipeline();
    census(Language::Lang0, Target::Native, lang0_programs(), 60, &passes, &["unbox-doubles"]);
}

#[test]
fn nearly_every_rule_fires() {
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    for dialect in [Dialect::Spl, Dialect::AndSpl] {
        let passes =
            [dialect.language().front_end(), middle::pipeline(), optimise::pipeline(Level::O2)];
        let compiler = Compiler::of(Pipeline::new(passes.concat()), Options::default());
        for number in 0..variable("SPLC_PROGRAMS").unwrap_or(150) {
            let program = programs(dialect).numbered(number).current();
            compiler.compile(program.read().unwrap(), &mut ()).unwrap();
        }
        for (name, count) in compiler.context.get::<Rules>().unwrap().fired() {
            *counts.entry(name.to_owned()).or_default() += count;
        }
    }
    println!("{counts:#?}");
    // No dialect of SPL has an exclusive or.
    counts.retain(|name, count| *count == 0 && !name.contains("xor"));
    assert!(counts.len() <= 2, "these rules never fire: {:?}", counts.keys());
}

/// Fails unless each of the `passes` that stays within one IR changes enough programs.
fn census(
    language: Language,
    target: Target,
    programs: impl Strategy<Value = Program>,
    count: u64,
    passes: &[Pass],
    exempt: &[&str],
) {
    let is_watched = |pass: &&Pass| pass.input() == pass.output() && !exempt.contains(&pass.name());
    let mut counts: BTreeMap<&str, usize> =
        passes.iter().filter(is_watched).map(|pass| (pass.name(), 0)).collect();
    let mut compiler = Compiler::targeting(target, language, Options::default());
    let all = compiler.pipeline.passes();
    let last = all.iter().rposition(|pass| counts.contains_key(pass.name())).unwrap();
    compiler.pipeline = Pipeline::new(all[..=last].to_vec());

    let count = variable("SPLC_PROGRAMS").unwrap_or(count) as usize;
    let mut runner = TestRunner::deterministic();
    for _ in 0..count {
        let program = programs.new_tree(&mut runner).unwrap().current();
        let mut changes = Changes { idle: counts.keys().copied().collect(), before: None };
        compiler.compile(program.read().unwrap(), &mut changes).unwrap();
        counts.iter_mut().for_each(|(name, it)| *it += usize::from(!changes.idle.contains(name)));
    }
    println!("of {count} programs in {language:?}: {counts:#?}");
    counts.retain(|_, changed| *changed * PERIOD < count);
    assert!(counts.is_empty(), "too few of {count} programs are changed by {counts:?}");
}

struct Changes<'a> {
    /// The passes that have not changed the program yet.
    idle: BTreeSet<&'a str>,
    before: Option<AnyIr>,
}

impl Observer for Changes<'_> {
    fn before(&mut self, pass: &Pass, program: &AnyIr) -> Result<(), Diagnostics> {
        self.before = self.idle.contains(pass.name()).then(|| program.clone());
        Ok(())
    }

    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        // Only a change that shows in the text counts, and not a renumbering of values.
        let differs =
            |it: &AnyIr| !it.is_identical(program) && it.to_string() != program.to_string();
        if self.before.as_ref().is_some_and(differs) {
            self.idle.remove(pass.name());
        }
        Ok(())
    }
}
