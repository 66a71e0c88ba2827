//! Programs and a shrinker that are derived from a grammar.

use nanopass::{Ending, FileId, Input, Ir, IrKind, Node, Outcome, Syntax, Term};
use nanopass_workbench::derived::{programs, shrink};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};
use std::collections::BTreeSet;

mod blocks {
    nanopass::language! {
        blocks;
        run with crate::run;
        use nanopass::Name;
        struct Program { #[binds(later, result)] items: Vec<Item>, result: Expr }
        enum Item { Declare { #[binds(outside)] name: Name, value: Expr }, Show { value: Option<Expr> } }
        enum Expr {
            #[bare] Number { value: i32 },
            #[bare] Variable { #[uses] name: Name },
            Let { #[binds(body)] bindings: Vec<(Name, Expr)>, body: Expr },
            Pair { halves: Vec<Expr> },
        }
    }
}

use blocks::{Expr, ExprForm, Program};

/// The grammar does not say that a pair has two halves.
fn run(program: &Program, _: &Input) -> Outcome {
    let pairs = program.check_each(|expr: &Expr| match &*expr.form {
        ExprForm::Pair { halves } if halves.len() != 2 => Err("no pair".into()),
        _ => Ok(()),
    });
    let ending = pairs.map_or_else(|error| Ending::Fault(error.message), |()| Ending::Finished);
    Outcome { output: program.size().to_string().into(), ending }
}

const IR: IrKind = IrKind::of::<Program>();

fn runner() -> TestRunner {
    TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })
}

fn has_variable_in_pair(program: &Program) -> bool {
    let is_variable = |it: &Expr| matches!(*it.form, ExprForm::Variable { .. });
    program.fold(false, |found, expr: &Expr| {
        found || matches!(&*expr.form, ExprForm::Pair { halves } if halves.iter().any(is_variable))
    })
}

#[test]
fn programs_are_well_scoped_varied_and_mostly_finish() {
    let (strategy, mut runner) = (programs(IR).unwrap(), runner());
    let all =
        (0..40).map(|_| Program::from_term(&strategy.new_tree(&mut runner).unwrap().current()));
    let all: Vec<Program> = all.map(Result::unwrap).collect();
    all.iter().for_each(|program| nanopass::verify_unique_names(program).unwrap());
    let count = |test: &dyn Fn(&Program) -> bool| all.iter().filter(|it| test(it)).count();
    assert!(count(&|it| run(it, &Input::with_budget(0)).ending == Ending::Finished) >= 30);
    assert!(count(&has_variable_in_pair) >= 20);
    assert!(count(&|it| !it.items.is_empty()) >= 5);
    assert_eq!(all.iter().map(Program::to_string).collect::<BTreeSet<_>>().len(), all.len());
}

#[test]
fn a_shrunk_program_keeps_the_binding_that_it_needs() {
    let text = "(program [(show 7) (declare a#1 (pair 8 9)) (declare b#2 5)]
        (let [[c#3 b#2] [d#4 1]] (pair (pair 3 (pair a#1 4)) c#3)))";
    let holds = |program: &nanopass::AnyIr| has_variable_in_pair(program.downcast_ref().unwrap());
    let small = shrink(IR, Term::parse(text, FileId(0)).unwrap(), holds);
    assert_eq!(small.to_string(), "(program [(declare a#1 0)] (pair a#1))");
}

#[test]
fn the_strategy_shrinks_under_proptest() {
    let result = runner().run(&programs(IR).unwrap(), |term| {
        match has_variable_in_pair(&Program::from_term(&term).unwrap()) {
            true => Err(TestCaseError::fail("found")),
            false => Ok(()),
        }
    });
    let Err(TestError::Fail(_, small)) = result else { panic!("{result:?}") };
    assert!(small.size() <= 12, "{small}");
}
