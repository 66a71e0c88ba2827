//! Generated programs of both languages, on both targets, with the collector always at work.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestRng, TestRunner};
use splc::check::{Text, Verdict};
use splc::generate::{lang0_programs, spiral_programs};
use splc::{Compiler, Language, Target};
use splc_passes::{Level, Options};

#[test]
fn spiral_agrees() {
    agree(Language::Spiral, &spiral_programs(), |it, compiler| it.check(compiler, Text::Trust));
}

#[test]
fn lang0_agrees() {
    agree(Language::Lang0, &lang0_programs(), |it, compiler| it.check(compiler, Text::Trust));
}

/// `SPLC_PROGRAMS` asks for a longer run.
fn agree<Programs: Strategy>(
    language: Language,
    programs: &Programs,
    check: impl Fn(&Programs::Value, &Compiler) -> Verdict,
) {
    let cases = std::env::var("SPLC_PROGRAMS").map_or(3, |count| count.parse().unwrap());
    let config =
        Config { cases, max_shrink_iters: 300, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let result = runner.run(programs, |program| {
        for (target, level) in
            [(Target::Native, Level::O2), (Target::Native, Level::O0), (Target::Ssm, Level::O2)]
        {
            let mut options = Options::default();
            (options.level, options.memory, options.collect_always) = (level, 1 << 20, true);
            let verdict = check(&program, &Compiler::targeting(target, language, options));
            if verdict.finding().is_some() || matches!(verdict, Verdict::Rejected(_)) {
                return Err(TestCaseError::fail(format!("on {target} at {level:?}: {verdict}")));
            }
        }
        Ok(())
    });
    result.unwrap();
}
