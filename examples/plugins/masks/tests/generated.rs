//! Random programs, run before and after every pass.

use masks::mask;
use nanopass::pass;
use splc::plugin::irs::Operation;
use splc::plugin::irs::middle::core::{self as from, self as to, Expr};

use proptest::test_runner::{Config, RngSeed, TestRunner};
use splc::Language;
use splc::check::Text;
use splc::generate::{Dialect, programs};
use splc::plugin::{Options, Plugin};

/// Why `plugin` is wrong, with a small program that shows it, if random programs find a reason.
fn fault_in(plugin: Plugin) -> Option<String> {
    // `splc run` has plenty of memory, but `splc FILE` has little, and then passes do other things.
    let compilers = [Options::PLENTY_OF_MEMORY, Options::JAVA_MEMORY].map(|memory| {
        let mut options = Options::default();
        options.memory = memory;
        plugin.compiler(Language::Spl, options).unwrap()
    });
    let config = Config {
        cases: 40,
        max_shrink_iters: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&programs(Dialect::Spl), |program| {
        for compiler in &compilers {
            let verdict = program.check(compiler, Text::Trust);
            proptest::prop_assert!(verdict.finding().is_none(), "{verdict}");
        }
        Ok(())
    });
    result.err().map(|error| error.to_string())
}

#[test]
fn no_program_behaves_differently() {
    assert_eq!(fault_in(masks::plugin()), None);
}

/// Masks every remainder, which is wrong for negative numbers.
#[pass(from => to)]
impl MaskCarelessly {
    fn on_primitive(operation: Operation, operands: Vec<Expr>) -> Expr {
        let mut expr = Expr::primitive(operation, operands);
        mask(&mut expr);
        expr
    }
}

#[test]
fn the_careless_version_is_caught() {
    let fault = fault_in(Plugin::new().before("guard-divisions", [MASK_CARELESSLY])).unwrap();
    assert!(fault.contains("`mask-carelessly`"), "{fault}");
}

/// Is careless only where it should save space.
#[pass]
fn mask_when_short_of_memory(program: from::Program, options: &Options) -> from::Program {
    if options.favours_size() { mask_carelessly(program) } else { program }
}

#[test]
fn a_pass_that_is_wrong_only_in_small_memory_is_caught() {
    let plugin = Plugin::new().before("guard-divisions", [MASK_WHEN_SHORT_OF_MEMORY]);
    let fault = fault_in(plugin).unwrap();
    assert!(fault.contains("`mask-when-short-of-memory`"), "{fault}");
}
