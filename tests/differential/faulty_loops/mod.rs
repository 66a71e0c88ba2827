//! Loop optimisations that splc does not have, each with one mistake that people make. Generated
//! programs must catch every one.
//!
//! Each pass can also run without its mistake. It must then be right on the same programs, which
//! shows that what they catch is the mistake.

mod control;
mod induction;
mod motion;
mod shape;

use super::faulty_passes::{AFTER_INLINING, check_alone, compile_until, compiler_with, on_ssa};
use super::settings::variable;
use nanopass::Pass;
use proptest::strategy::ValueTree;
use shape::{Shape, for_each_loop};
use splc::check::{Problem, Text};
use splc::generate::{Dialect, programs};
use splc_irs::ssa::Function;

/// The search stops as soon as every pass has been caught.
const PROGRAMS: u64 = 200;

#[derive(Clone, Copy, PartialEq)]
enum Care {
    Careful,
    Careless,
}

#[test]
fn generated_programs_catch_each_mistake_and_the_check_names_its_pass() {
    let mut uncaught = vec![
        on_loops("peel-loops", control::peel),
        on_loops("unroll-loops", control::unroll),
        on_loops("unswitch-loops", control::unswitch),
        on_loops("fuse-loops", control::fuse),
        on_loops("delete-loops", control::delete),
        on_loops("reduce-strength", induction::reduce_strength),
        on_loops("replace-tests", induction::replace_test),
        on_loops("final-value-despite-exits", induction::final_value_despite_exits),
        on_loops("final-value-despite-start", induction::final_value_despite_start),
        on_loops("hoist-divisions", motion::hoist_divisions),
        on_loops("hoist-checks", motion::hoist_checks),
        on_loops("hoist-loads", motion::hoist_loads),
        on_loops("sink-global-stores", motion::sink_global_stores),
        on_loops("sink-field-stores", motion::sink_field_stores),
        twins("drop-dead-stores", motion::drop_dead_stores),
    ];
    let first = variable("SPLC_SEED").unwrap_or(0);
    for number in first..first + PROGRAMS {
        let program = programs(Dialect::Spl).numbered(number).current();
        let stage = compile_until(&program, AFTER_INLINING);
        let is_caught = |[careful, careless]: &mut [Pass; 2]| {
            let verdict = check_alone(careful, &stage);
            assert!(verdict.finding().is_none(), "program {number}, with care: {verdict}");
            check_alone(careless, &stage).finding().is_some()
        };
        for [_, careless] in uncaught.extract_if(.., is_caught) {
            let verdict = program.check(&compiler_with(&careless), Text::Trust);
            let finding = verdict.finding().expect("the whole compiler goes wrong too");
            assert_eq!(finding.pass, careless.name());
            assert!(matches!(finding.problem, Problem::Differs { .. } | Problem::Endless { .. }));
            println!("program {number} catches {}", careless.name());
        }
        if uncaught.is_empty() {
            return;
        }
    }
    panic!("nothing catches {:?}", uncaught.iter().map(|it| it[1].name()).collect::<Vec<_>>());
}

/// `change` gives nothing if it leaves a loop alone.
fn on_loops(name: &str, change: fn(&mut Function, &Shape, Care) -> Option<()>) -> [Pass; 2] {
    twins(name, move |it, care| for_each_loop(it, |function, shape| change(function, shape, care)))
}

fn twins(
    name: &str,
    change: impl Fn(&mut Function, Care) + Copy + Send + Sync + 'static,
) -> [Pass; 2] {
    [Care::Careful, Care::Careless].map(|care| on_ssa(name, move |it| change(it, care)))
}
