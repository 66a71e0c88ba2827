//! Each program means the same in every IR, and bad text gets a located error.

use nanopass::{AnyIr, Context, Diagnostics, Ending, FileId, Input, Observer, Outcome, Pass};
use std::time::Duration;

/// Checks that every pass gives a valid program with this outcome, whose text reads back.
struct Expect(Outcome);

impl Observer for Expect {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        program.verify()?;
        let again = program.kind().parse(&program.to_string(), FileId(0))?;
        assert!(again.is_identical(program), "after {}", pass.name());
        let outcome = program.run(&Input::with_budget(10_000_000));
        assert_eq!(outcome.as_ref(), Some(&self.0), "after {}", pass.name());
        Ok(())
    }
}

fn check(text: &str, output: &str, ending: Ending) {
    let program = AnyIr::new(scheme::read(text, FileId(0)).unwrap());
    let mut expect = Expect(Outcome { output: output.into(), ending });
    scheme::passes::pipeline().run(program, &Context::default(), &mut expect).unwrap();
}

#[test]
fn the_programs_print_what_they_should() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/programs")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|path| path.extension().unwrap() == "scm").collect();
    assert!(programs.len() >= 5);
    for path in programs {
        let [text, output] =
            [path.clone(), path.with_extension("out")].map(std::fs::read_to_string);
        check(&text.unwrap(), &output.unwrap(), Ending::Finished);
    }
}

#[test]
fn a_fault_keeps_its_place_among_the_effects() {
    check("(print 1) (2 (print 3))", "1\n3\n", Ending::Fault("bad call".into()));
    check("(print 1) (car 2) (print 3)", "1\n", Ending::Fault("bad operands for car".into()));
}

#[test]
fn errors_are_located() {
    let deep = "(".repeat(100_000);
    let cases = [
        ("(lambda (x) y)", "y", "`y` is not in scope"),
        ("(lambda (x x) x)", "x", "`x` is bound twice here"),
        ("(+ 1 (if))", "(if)", "this `if` is malformed, or cannot stand here"),
        ("(car 1 2)", "(car 1 2)", "the number of operands of `car` is 1, not 2"),
        ("(let (x) x)", "x", "bindings are written `((name value) ...)`"),
        ("(print 1]", "(", "this bracket is never closed"),
        ("1)", ")", "this bracket closes nothing"),
        ("\"é\\q\"", "\\", "this is not a valid escape"),
        ("99999999999999999999", "99999999999999999999", "this is no integer of 64 bits"),
        (&deep, "(", "this is nested more than 2000 deep"),
    ];
    for (text, place, message) in cases {
        let error = scheme::read(text, FileId(0)).unwrap_err();
        assert_eq!((&text[error.span().bytes()], error.message.as_str()), (place, message));
    }
}
