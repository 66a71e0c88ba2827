//! `splc test`, on the compilers of `mock_compiler.py`.

use super::SPLC;
use crate::support::{Folder, Run};
use serde_json::{Value, json};

const FILES: &[(&str, &str)] = &[
    ("mock.py", include_str!("mock_compiler.py")),
    ("given/product.spl", "main() { var n = 6; print(n + 1); print(n * 7); }"),
    ("given/loop.spl", "main() { var n = 3; while (n > 0) { print(n); n = n - 1; } }"),
    ("given/more/wrong.spl", "main() { print(1); print(1 + True); }"),
];

fn test_in(folder: &Folder, faults: &str, arguments: &str) -> Run {
    let compiler = format!("python3 -S mock.py {SPLC} {faults} {{input}} {{output}}");
    let arguments =
        ["test", "--compiler", &compiler].into_iter().chain(arguments.split_whitespace());
    folder.splc_with(&Vec::from_iter(arguments), "")
}

fn test(faults: &str, arguments: &str) -> Run {
    test_in(&Folder::with(FILES), faults, arguments)
}

/// The report of a test that ends with `status`.
#[track_caller]
fn report(run: Run, status: i32) -> Value {
    assert_eq!(run.status, status, "{run:?}");
    serde_json::from_str(&run.stdout).unwrap()
}

fn column(items: &Value, key: &str) -> Vec<String> {
    items.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_right_compiler_passes_and_gets_a_table() {
    let compiler = format!("{SPLC} {{input}} -o -");
    let arguments = ["test", "--compiler", &compiler, "given", "--generate", "12"];
    let run = Folder::with(FILES).splc_with(&arguments, "");
    expect_test::expect![[r#"
                   programs  passed
        file              3       3
        generated        12      12
        ill-typed         3       3
        total            18      18
    "#]]
    .assert_eq(&run.stdout);
    assert!(run.status == 0 && run.stderr.ends_with("tested 18 of 18, 0 failed\n"), "{run:?}");
}

#[test]
fn the_other_languages_can_be_tested() {
    for language in ["myspl", "andspl", "splb", "spiral", "lang0"] {
        let compiler = format!("{SPLC} -O0 --lang {language} {{input}} -o {{output}}");
        let arguments =
            ["test", "--compiler", &compiler, "--lang", language, "--generate", "1", "--json"];
        let report = report(Folder::with(&[]).splc_with(&arguments, ""), 0);
        assert_eq!(report["passed"], report["total"]);
    }
}

#[test]
fn two_miscompilations_are_told_apart_and_shrunk() {
    let report = report(test("div-for-mod,add-for-mul", "--generate 20 --ill-typed 0 --json"), 4);
    let programs = column(&report["failures"], "program");
    for operator in [" * ", " % "] {
        let is_small = |program: &&String| program.lines().count() <= 10;
        assert!(programs.iter().filter(is_small).any(|it| it.contains(operator)), "{programs:#?}");
    }
    assert!(programs.len() <= 3, "{programs:#?}");
}

#[test]
fn the_sanitizer_explains_a_failure_that_can_be_repeated_from_its_files() {
    let folder = Folder::with(FILES);
    folder.write("a.spl", "half(n) { return n / 2; }\nmain() { print(1); print(half(8)); }");
    let run = test_in(&folder, "no-unlink", "a.spl -o found");
    assert_eq!(run.status, 4);
    let said =
        run.stdout.split("Failure 1").nth(1).unwrap().split("sanitizer says").nth(1).unwrap();
    assert!(said.contains("line ") && said.contains("`ret`"), "{run:?}");
    assert_eq!(folder.splc("run found/failure-1.spl").stdout, folder.read("found/failure-1.out"));
    assert_eq!(folder.splc("run --sanitize found/failure-1.ssm").status, 3);
}

#[test]
fn each_way_of_failing_is_a_result() {
    for (faults, results) in [
        ("crash,misspelt,unchecked", ["crashed", "accepted", "bad-assembly"]),
        ("hang,spin", ["hung", "passed", "endless"]),
        ("babble", ["passed", "passed", "endless"]),
    ] {
        let report = report(test(faults, "given --json --shrink-time 0 --timeout 4"), 4);
        assert_eq!(column(&report["programs"], "result"), results);
        assert_eq!(column(&report["programs"], "name")[0], "given/loop.spl");
    }
}

#[test]
fn refusals_with_one_cause_are_one_failure_and_cannot_steer_the_terminal() {
    let run = test("no-remainder", "--generate 10 --ill-typed 0");
    assert!(run.status == 4 && !run.stdout.contains("Failure 2"), "{run:?}");
    assert!(run.stdout.contains("refuses a valid program\nSeen in seed-"), "{run:?}");
    assert!(
        run.stdout.contains(".spl, seed-") && run.stdout.contains(r" \u{7}syntax error"),
        "{run:?}"
    );
    assert_eq!(test("no-remainder", "--generate 10 --ill-typed 0 --features -division").status, 0);
}

#[test]
fn a_compiler_without_a_type_checker_is_caught() {
    let report = report(test("unchecked", "--generate 0 --ill-typed 1 --json"), 4);
    assert_eq!(column(&report["failures"], "result"), ["accepted"]);
    let program = &column(&report["failures"], "program")[0];
    assert!(program.lines().count() <= 8, "{program}");
    assert_eq!(Folder::with(&[("a.spl", program)]).splc("check a.spl").status, 1);
}

#[test]
fn conventions_are_no_bugs() {
    let faults = "newlines,farewell,new-edition,absolute-division";
    let run = test(faults, "--generate 8 --features negative-division");
    let notes = [
        "white space is ignored",
        "prints \"!\" after",
        "as in `say(x : Int) : Int`",
        "`negative-division` is left out",
    ];
    assert!(run.status == 0 && notes.iter().all(|note| run.stdout.contains(note)), "{run:?}");
}

#[test]
fn a_convention_excuses_only_the_files_that_rely_on_it() {
    let folder = Folder::with(FILES);
    folder.write("negative.spl", "main() { var n = -8; print(n / 2); }");
    let arguments = "negative.spl given/product.spl --json --shrink-time 0";
    let report = report(test_in(&folder, "absolute-division,add-for-mul", arguments), 4);
    assert_eq!(column(&report["programs"], "result"), ["skipped", "wrong-output"]);
    assert_eq!(report["programs"][0]["reason"], "it relies on `negative-division`");
}

#[test]
fn code_that_is_only_too_long_for_the_machine_shows_no_bug() {
    let folder = Folder::with(FILES);
    let depth = "depth(n) { if (n == 0) { return 0; } return depth(n - 1) + n / n; }";
    folder.write(
        "a.spl",
        format!("{depth} main() {{ var t = (1, 2); print(depth(60)); print(t.fst); }}"),
    );
    let run = test_in(&folder, "bloat,unguarded", "a.spl");
    assert!(
        run.status == 2 && run.stdout.contains("too little room below the heap: a.spl"),
        "{run:?}"
    );
}

#[test]
fn a_compiler_that_fails_the_self_check_gets_no_generated_programs() {
    let report = report(test("silent", "--json"), 4);
    assert_eq!(
        (&report["total"], &report["self_check"]["message"]),
        (&json!(0), &json!("(it wrote no code)"))
    );
}

#[test]
fn files_may_read_input_fault_or_prove_nothing() {
    let folder = Folder::with(FILES);
    folder.write("odd/a $(touch b); -c.spl", "main() { print(readInt() + 1); }");
    folder.write("odd/a $(touch b); -c.in", "41\n");
    folder.write("odd/endless.spl", "main() { while (True) { } }");
    folder.write("odd/fault.spl", "main() { var xs = 1 : []; print(xs.hd); print(xs.tl.hd); }");
    folder.write("odd/library.spl", "one() { return 1; }");
    let report = report(test_in(&folder, "none", "odd --json --max-steps 10000"), 0);
    assert_eq!(column(&report["programs"], "result"), ["passed", "skipped", "passed", "skipped"]);
    assert!(!folder.path("b").exists());
}

#[test]
fn a_test_that_cannot_be_made_is_a_usage_error() {
    let folder = Folder::with(FILES);
    folder.write("empty/notes.txt", "");
    for (compiler, path, complaint) in [
        ("./absent {input}", "given", "`./absent {input}` cannot be started"),
        ("./mine", "given", "as in './mine {input} {output}'"),
        ("./mine {input}", "empty", "there are no programs in empty"),
        ("./mine {input}", "absent.spl", "cannot read absent.spl"),
    ] {
        let run = folder.splc_with(&["test", "--compiler", compiler, path], "");
        assert!(run.status == 2 && run.stderr.contains(complaint), "{run:?}");
    }
}
