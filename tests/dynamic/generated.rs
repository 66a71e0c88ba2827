//! Generated programs of both languages, on both targets, with the collector always at work.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use splc::check::{Text, Verdict};
use splc::generate::{Features, programs_with};
use splc::{Compiler, Language, Target};
use splc_passes::{Level, Options};

/// The programs take turns.
const SETTINGS: [(Target, Level); 4] = [
    (Target::Native, Level::O2),
    (Target::Ssm, Level::O2),
    (Target::Native, Level::O0),
    (Target::Ssm, Level::O1),
];

#[test]
fn spiral_agrees() {
    agree(Language::Spiral);
}

#[test]
fn lang0_agrees() {
    agree(Language::Lang0);
}

/// `SPLC_PROGRAMS` asks for a longer run. The programs are those of `splc fuzz`, which can shrink them.
fn agree(language: Language) {
    let count = std::env::var("SPLC_PROGRAMS").map_or(40, |count| count.parse().unwrap());
    let programs = programs_with(language, Features::BRIEF);
    let compilers = SETTINGS.map(|(target, level)| {
        let mut options = Options::default();
        (options.level, options.memory, options.collect_always) = (level, 1 << 20, true);
        (target, level, Compiler::targeting(target, language, options))
    });
    for (seed, (target, level, compiler)) in (0..count).zip(compilers.iter().cycle()) {
        let mut runner =
            TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() });
        let program = programs.new_tree(&mut runner).unwrap().current();
        let verdict = program.check(compiler, Text::Trust);
        assert!(
            matches!(verdict, Verdict::Agreed(_)),
            "with --lang {language} --seed {seed} --target {target} -{level:?} --collect-always: \
             {verdict}{program:?}"
        );
    }
}
