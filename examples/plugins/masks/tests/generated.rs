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
    let compiler = plugin.compiler(Language::Spl, Options::default()).unwrap();
    let config = Config {
        cases: 60,
        max_shrink_iters: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&programs(Dialect::Spl), |program| {
        let verdict = program.check(&compiler, Text::Trust);
        proptest::prop_assert!(verdict.finding().is_none(), "{verdict}");
        Ok(())
    });
    result.err().map(|error| error.to_string())
}

#[test]
fn no_program_behaves_differently() {
    assert_eq!(fault_in(masks::plugin()), None);
}

#[derive(Default)]
struct MaskCarelessly;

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
