//! The pass manager.

use crate::languages::{parse, plain, surface};
use crate::translations::PASSES;
use nanopass::{AnyIr, Context, Diagnostics, Ending, Observer, Outcome, Pass, Pipeline, pass};
use std::time::Duration;

struct Addend(i32);

/// Adds a number from the context.
#[pass]
fn add(program: &mut plain::Program, addend: &Addend) {
    program.body = plain::Expr::sum(vec![program.body.clone(), plain::Expr::number(addend.0)]);
}

/// Panics.
#[pass]
fn explode(_program: plain::Program) -> plain::Program {
    panic!("boom")
}

fn source() -> AnyIr {
    AnyIr::new(parse::<surface::Program>("(program [] (twice 1))"))
}

fn names(pipeline: &Pipeline) -> Vec<&str> {
    pipeline.passes().iter().map(Pass::name).collect()
}

#[test]
fn an_observer_sees_each_result() {
    struct Log(Vec<String>);

    impl Observer for Log {
        fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
            self.0.push(format!("{} {} {program}", pass.name(), program.kind().name()));
            Ok(())
        }
    }

    let mut pipeline = Pipeline::new(PASSES);
    pipeline.insert_after("remove-twice", [ADD]).unwrap();
    let mut log = Log(Vec::new());
    pipeline.run(source(), &Context::default().with(Addend(5)), &mut log).unwrap();
    let expected = [
        "remove-twice plain (program [] (sum 1 1 0))",
        "add plain (program [] (sum (sum 1 1 0) 5))",
        "resolve resolved (program (sum (sum 1 1 0) 5))",
    ];
    assert_eq!(log.0, expected);
}

#[test]
fn passes_are_placed_by_name() {
    let mut pipeline = Pipeline::new(PASSES);
    pipeline.insert_before("resolve", [ADD, EXPLODE, ADD]).unwrap();
    pipeline.replace("add", []).unwrap();
    assert_eq!(names(&pipeline), ["remove-twice", "explode", "resolve"]);
    assert_eq!(pipeline.check(), Ok(()));

    let misspelt = pipeline.find("remove-twcie").unwrap_err().to_string();
    assert_eq!(misspelt, "there is no pass `remove-twcie`; did you mean `remove-twice`?");
    pipeline.insert_after("resolve", [ADD]).unwrap();
    let mismatch = pipeline.check().unwrap_err().to_string();
    assert_eq!(mismatch, "`add` takes the IR `plain`, but `resolve` before it gives `resolved`");
}

#[test]
fn a_panic_or_a_missing_option_is_blamed_on_the_pass() {
    for (pass, complaint) in
        [(EXPLODE, "`explode`: panicked: boom"), (ADD, "`add`: the context has no")]
    {
        let pipeline = Pipeline::new([PASSES[0].clone(), pass]);
        let failure = pipeline.run(source(), &Context::default(), &mut ()).unwrap_err();
        assert!(
            failure.diagnostics.has_bug() && failure.to_string().contains(complaint),
            "{failure}"
        );
    }
}

#[test]
fn an_exhausted_run_agrees_only_as_far_as_it_got() {
    let run = |output: &str, ending| Outcome { output: output.into(), ending };
    let finished = run("12", Ending::Finished);
    assert!(finished.agrees_with(&run("1", Ending::Exhausted("steps".into()))));
    assert!(!finished.agrees_with(&run("123", Ending::Exhausted("steps".into()))));
    assert!(!finished.agrees_with(&run("12", Ending::Fault("bad".into()))));
    let stuck = run("", Ending::Stuck("lost".into()));
    assert!(!stuck.agrees_with(&stuck));
}
