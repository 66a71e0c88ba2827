//! Plug-ins in a compiler that is used as a library.

use nanopass::{AnyIr, Diagnostics, Input, Observer, Pass, pass};
use splc::plugin::irs::ssa;
use splc::plugin::{Options, Plugin};
use splc::{Language, Sources};
use std::collections::HashMap;
use std::time::Duration;

/// The text of the program after the last run of each pass.
type Dumps = HashMap<String, String>;

struct Dumper(Dumps);

impl Observer for Dumper {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        self.0.insert(pass.name().to_owned(), program.to_string());
        Ok(())
    }
}

/// What `source` prints when it is compiled with `plugin`.
pub(crate) fn run(plugin: Plugin, source: &str) -> Result<(String, Dumps), String> {
    let compiler = plugin.compiler(Language::Spl, Options::default()).map_err(|it| it.message)?;
    let mut sources = Sources::default();
    let program = splc::read(Language::Spl, sources.add("test", source), &mut sources).unwrap();
    let mut dumper = Dumper(Dumps::new());
    let code = compiler.compile(program, &mut dumper).map_err(|failure| failure.to_string())?;
    let outcome = splc::execute(&code, &Input::with_budget(100_000)).unwrap();
    Ok((String::from_utf8(outcome.output).unwrap(), dumper.0))
}

/// Does nothing.
#[pass]
fn idle(_: &mut ssa::Program) {}

/// Leaves nothing to run.
#[pass]
fn forget_functions(program: &mut ssa::Program) {
    program.functions.clear();
}

/// Gives up.
#[pass]
fn give_up(_: &mut ssa::Program) {
    panic!("too hard");
}

/// Where the passes called `name` stand.
fn positions(plugin: Plugin, name: &str) -> Vec<usize> {
    let pipeline = plugin.compiler(Language::Spl, Options::default()).unwrap().pipeline;
    (0..pipeline.passes().len()).filter(|&at| pipeline.passes()[at].name() == name).collect()
}

#[test]
fn a_pass_goes_before_after_or_in_place_of_another() {
    let sweeps = positions(Plugin::new(), "remove-dead-code");
    let idle = |plugin| positions(plugin, "idle");
    assert_eq!(idle(Plugin::new().before("remove-dead-code", [IDLE])), [sweeps[0]]);
    assert_eq!(idle(Plugin::new().after("remove-dead-code@2", [IDLE])), [sweeps[1] + 1]);
    assert_eq!(idle(Plugin::new().instead_of("remove-dead-code@2", [IDLE])), [sweeps[1]]);
    assert_eq!(idle(Plugin::new().instead_of("remove-dead-code", [IDLE])), sweeps);
}

#[test]
fn an_added_rule_is_used() {
    let source = "main() { var n = 0; while (n < 99) { print(n - n / 7 * 7); n = n + 1; } }";
    let (plain_output, plain) = run(Plugin::new(), source).unwrap();
    let (output, dumps) = run(masks::plugin(), source).unwrap();
    assert_eq!(output, plain_output);
    assert!(plain["remove-dead-code"].contains(" = mul "));
    assert!(!dumps["remove-dead-code"].contains(" = mul "));
}

#[test]
fn what_goes_wrong_is_named() {
    let after_ssa = |pass| Plugin::new().after("construct-ssa", [pass]);
    for (plugin, expected) in [
        (after_ssa(FORGET_FUNCTIONS), "`forget-functions`: gives ill-formed IR"),
        (after_ssa(GIVE_UP), "`give-up`: panicked: too hard"),
        (Plugin::new().after("construct-sa", [IDLE]), "did you mean `construct-ssa`?"),
        (Plugin::new().rules(&[("(add ?a 0)", "?b")]), "the rule `(add ?a 0) => ?b` is invalid"),
    ] {
        let error = run(plugin, "main() { print(1); }").unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}
