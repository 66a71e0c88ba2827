//! Generated programs, run after every pass. `SPLC_PROGRAMS` says how many.

use nanopass::Ending;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestError, TestRng, TestRunner};
use splc::check::{Text, Verdict};
use splc::generate::lang0_programs;
use splc::{Compiler, Language};
use splc_passes::{Level, Options};

fn runner(default_cases: u32) -> TestRunner {
    let cases = std::env::var("SPLC_PROGRAMS").map_or(default_cases, |it| it.parse().unwrap());
    let config =
        Config { cases, max_shrink_iters: 5_000, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

fn every_pass_agrees(level: Level, text: Text) {
    let mut options = Options::default();
    options.level = level;
    let compiler = Compiler::new(Language::Lang0, options);
    let result =
        runner(12).run(&lang0_programs(), |program| match program.check(&compiler, text) {
            Verdict::Agreed(_) => Ok(()),
            verdict => Err(TestCaseError::fail(verdict.to_string())),
        });
    result.unwrap();
}

#[test]
fn every_pass_at_o0_agrees() {
    every_pass_agrees(Level::O0, Text::RoundTrip);
}

#[test]
fn every_pass_at_o2_agrees() {
    every_pass_agrees(Level::O2, Text::Trust);
}

#[test]
fn the_passes_of_lang0_agree_on_programs_that_finish_and_on_some_that_fault() {
    let passes = nanopass::Pipeline::new(splc_passes::lang0::pipeline());
    let (compiler, mut runner) = (Compiler::of(passes, Options::default()), runner(100));
    let (count, mut faults) = (runner.config().cases, 0);
    for _ in 0..count {
        let program = lang0_programs().new_tree(&mut runner).unwrap().current();
        match program.check(&compiler, Text::Trust) {
            Verdict::Agreed(it) => {
                faults += u32::from(it.outcome.unwrap().ending != Ending::Finished)
            }
            verdict => panic!("{verdict}{program:?}"),
        }
    }
    assert!((1..count / 3).contains(&faults), "{faults} of {count} fault");
}

#[test]
fn a_failing_program_shrinks_to_a_few_words() {
    let result =
        runner(100).run(&lang0_programs(), |program| match program.text.contains(" << ") {
            true => Err(TestCaseError::fail("it shifts")),
            false => Ok(()),
        });
    let Err(TestError::Fail(_, program)) = result else { panic!("no program shifts") };
    assert!(program.text.len() < 60, "{program:?}");
}
