//! Generated programs, run after every pass.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
use splc::check::{Text, Verdict};
use splc::generate::spiral_programs;
use splc::{Compiler, Language};
use splc_passes::{Level, Options};

/// A seeded runner. `SPLC_PROGRAMS` asks for a longer run.
fn runner(cases: u32) -> TestRunner {
    let cases = std::env::var("SPLC_PROGRAMS").map_or(cases, |count| count.parse().unwrap());
    let config =
        Config { cases, max_shrink_iters: 5_000, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

#[test]
fn every_pass_agrees() {
    let inputs = (spiral_programs(), prop::sample::select(&[Level::O0, Level::O2]), any::<bool>());
    let result = runner(30).run(&inputs, |(program, level, collect_always)| {
        let mut options = Options::default();
        (options.level, options.collect_always) = (level, collect_always);
        let verdict = program.check(&Compiler::new(Language::Spiral, options), Text::RoundTrip);
        prop_assert!(matches!(verdict, Verdict::Agreed(_)), "{verdict}");
        Ok(())
    });
    result.unwrap();
}

#[test]
fn a_failing_program_shrinks_to_a_small_valid_one() {
    let result = runner(100).run(&spiral_programs(), |program| {
        prop_assert!(!program.text.contains("(do "));
        Ok(())
    });
    let Err(TestError::Fail(_, program)) = result else { panic!("no program has a loop") };
    assert!(program.text.lines().count() == 3 && program.text.len() < 250, "{program:?}");
    assert!(matches!(program.check(&super::front_end(), Text::Trust), Verdict::Agreed(_)));
}
