//! Every IR of the back end must verify, print, parse back and behave as the SSA did.

use super::{back_end, generate, options, parse, run};
use nanopass::{AnyIr, Diagnostics, FileId, Observer, Outcome, Pass};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use splc_passes::{Level, Options};
use std::time::Duration;

fn settings() -> impl Strategy<Value = Options> {
    let level = prop_oneof![1 => Just(Level::O0), 3 => Just(Level::O2)];
    let memory = prop_oneof![Just(20_000), Just(Options::PLENTY_OF_MEMORY)];
    (level, memory, any::<bool>()).prop_map(|(level, memory, collect_always)| {
        let mut options = options(memory);
        (options.level, options.collect_always) = (level, collect_always);
        options
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_stage_agrees_on_random_programs(text in generate::programs(), options in settings()) {
        let program = parse(&text);
        let expected = run(&program);
        back_end(options).compile(program, &mut Checker { expected }).unwrap();
    }
}

struct Checker {
    expected: Outcome,
}

impl Observer for Checker {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        let text = program.to_string();
        assert_eq!(program.verify(), Ok(()), "after {}:\n{text}", pass.name());
        let reread = program.kind().parse(&text, FileId(0))?;
        // SSA prints the blocks that cannot be reached in no particular order.
        if !["ssa", "words"].contains(&program.kind().name()) {
            assert_eq!(reread.to_string(), text);
        }
        assert_eq!(run(&reread), self.expected, "after {}:\n{text}", pass.name());
        Ok(())
    }
}
