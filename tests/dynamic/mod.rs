//! The run-time that Spiral and lang0 share. Expected results are model-labelled.

mod generated;
mod passes;

use nanopass::{AnyIr, Ending, Input, Outcome};
use splc::check::{Summary, Text, Verdict, check};
use splc::{Compiler, Language, Sources, Target};
use splc_passes::{Level, Options};
use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn every_pass_keeps_the_result_while_every_allocation_moves_every_object() {
    for name in ["division", "doubles", "objects", "strings"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/dynamic/programs").join(name);
        let source = fs::read_to_string(path.with_extension("spiral")).unwrap();
        let expected = fs::read(path.with_extension("out")).unwrap();
        assert_eq!(
            outcome(&source),
            Outcome { output: expected, ending: Ending::Finished },
            "{name}"
        );
    }
}

#[test]
fn every_pass_keeps_the_message_of_a_fault() {
    let faults = [
        ("(+ 1 (hide \"2\"))", "expected a number"),
        ("(< (hide 0.5) (hide true))", "expected a number"),
        ("(div 1 (hide 2.0))", "expected an integer"),
        ("(mod 1 (hide 0))", "division by zero"),
        ("(car (hide 0))", "expected a pair"),
        ("(get-2 (hide (tuple-2 1 2)))", "index out of range"),
        ("(array-get (array-new-filled 3 0) (hide (neg 1)))", "index out of range"),
        ("(array-pop! (array-new))", "index out of range"),
        ("((hide 5))", "expected a function of 0 arguments"),
        ("(let ((f (lambda (x y) x))) (f 1))", "expected a function of 1 argument"),
        ("(panic (str-cat-2 \"made \" \"here\"))", "made here"),
    ];
    for (expr, message) in faults {
        let hide = "(fun hide (x) (ref-get (ref-new x)))";
        let source = format!("(program (import std std.array) {hide} {expr})");
        assert_eq!(outcome(&source).ending, Ending::Fault(message.to_owned()), "{expr}");
    }
}

#[test]
fn a_checked_program_reads_its_own_files_but_leaves_the_disk_alone() {
    let folder = crate::support::Folder::with(&[("old", "one ")]);
    let (old, new) = (folder.path("old"), folder.path("new"));
    let source = format!(
        "(program (import std.core std.io)
           (fun save (io text) (io-write io text) (io-close io))
           (save (io-file-append {old:?}) 2)
           (save (io-file-create {new:?}) (io-file-read {old:?}))
           (println (io-file-read {new:?})))"
    );
    assert_eq!(outcome(&source).output, b"one 2\n");
    assert_eq!((folder.read("old"), new.exists()), ("one ".to_owned(), false));
}

#[test]
fn a_macro_that_recurses_without_end_is_an_error() {
    let source = "function deep() 1 + deep()\nmacro m() deep()\nm()";
    let run = crate::support::Folder::with(&[("deep.l0", source)]).splc("check deep.l0");
    assert_eq!(run.status, 1, "{}", run.stderr);
}

#[test]
fn an_executable_has_its_arguments_and_reports_a_message_of_its_own() {
    let source = "(program (import std std.env)\n(panic (car (cdr (env-get-argv)))))";
    let folder = crate::support::Folder::with(&[("echo.spiral", source)]);
    assert_eq!(folder.splc("--target native echo.spiral").status, 0);
    let output = Command::new(folder.path("echo")).arg("100% mine").output().unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(report.ends_with(": 100% mine\n --> echo.spiral:2:1\n"), "{report}");
}

fn read(source: &str) -> AnyIr {
    let mut sources = Sources::default();
    let file = sources.add("test.spiral", source.to_owned());
    splc::read(Language::Spiral, file, &mut sources).unwrap()
}

/// What a Spiral program does, which must be the same after every pass, level and target.
fn outcome(source: &str) -> Outcome {
    let settings = [Level::O0, Level::O2]
        .into_iter()
        .flat_map(|level| Target::ALL.iter().map(move |&target| (level, target)));
    let outcomes = settings.map(|(level, target)| {
        let mut options = Options::default();
        (options.level, options.memory, options.collect_always) = (level, 1 << 20, true);
        let compiler = Compiler::targeting(target, Language::Spiral, options);
        match check(&compiler, read(source), &Input::with_budget(100_000_000), Text::Trust) {
            Verdict::Agreed(Summary { outcome: Some(outcome), .. }) => outcome,
            verdict => panic!("{source}\non {target} at {level:?}: {verdict}"),
        }
    });
    outcomes
        .reduce(|one, other| {
            assert_eq!(one, other);
            one
        })
        .unwrap()
}
