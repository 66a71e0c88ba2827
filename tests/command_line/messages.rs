use super::HELLO;
use crate::support::Folder;
use serde_json::{Value, json};

const WASTEFUL: &str = "main() {\n    var idle = 1;\n    idle = 2;\n    var used = 3;\n    print(used);\n    return;\n    print(4);\n}\n";

#[test]
fn unused_variables_and_unreachable_code_earn_warnings() {
    let folder = Folder::with(&[("a.spl", WASTEFUL)]);
    let run = folder.splc("check a.spl");
    assert_eq!((run.status, run.stderr.matches("warning:").count()), (0, 2), "{}", run.stderr);
    for part in ["`idle` is never read", "a.spl:2:9", "unreachable", "a.spl:7:5"] {
        assert!(run.stderr.contains(part), "{}", run.stderr);
    }
    let run = folder.splc("run a.spl --stats");
    assert!(
        run.stdout == "3" && run.stderr.starts_with("steps=") && run.stderr.contains("warning"),
        "{run:?}"
    );
}

/// The message and the line of each warning that checking `source` gives.
fn warnings(file: &str, source: &str) -> Vec<(String, u64)> {
    let run = Folder::with(&[(file, source)]).splc(&format!("check --message-format json {file}"));
    assert_eq!(run.status, 0, "{}", run.stderr);
    let messages = run.stderr.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    messages
        .map(|it| (it["message"].as_str().unwrap().into(), it["line"].as_u64().unwrap()))
        .collect()
}

fn unread(name: &str, line: u64) -> (String, u64) {
    (format!("the variable `{name}` is never read"), line)
}

fn unreachable(line: u64) -> (String, u64) {
    ("this code is unreachable".into(), line)
}

#[test]
fn spiral_has_warnings() {
    let source = "(program (import std std.hashmap std.redmap std.heap std.io std.test)
        (var idle 1)
        (var _meant 2)
        (fun f (ignored) (let ((a 1) (b 2)) (cond (a 1) (true 2)
            (false 3))))
        (fun g (true panic) (panic 1) (if true 1 2))
        (if 0 (f 1)
            (g 1 2))
        (panic \"no\")
        (println 1))";
    let expected =
        [unread("idle", 2), unread("b", 4), unreachable(5), unreachable(8), unreachable(10)];
    assert_eq!(warnings("a.spiral", source), expected);
}

#[test]
fn lang0_has_warnings_but_not_for_what_a_macro_makes() {
    let source = r"macro with_it(e, body) `let it = ::expr \e\, spare = 1 in if (1) ::expr \body\ else 0`
        print(let idle = 1, used = 2 in used)
        print(let x = 1 in let x = 2 in x)
        print(let binopadd = binopsub in with_it(1, it + 1))
        print(if (0) 'yes
            else 'no)";
    assert_eq!(warnings("a.l0", source), [unread("idle", 2), unread("x", 3), unreachable(6)]);
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let lines = |line: fn(usize) -> String| (0..2_000).map(line).collect::<String>();
    for (file, source) in [
        ("a.spl", format!("main() {{ {} }}", lines(|_| "print(1 + True);\n".into()))),
        ("a.spiral", format!("(program {})", lines(|n| format!("x{n}\n")))),
        ("a.l0", lines(|n| format!("print(x{n})\n"))),
        ("a.ssm", lines(|n| format!("nothing{n}\n"))),
    ] {
        let run = Folder::with(&[(file, &source)]).splc(&format!("run {file}"));
        assert_eq!((run.status, run.stderr.matches("error:").count()), (1, 100), "{file}");
        assert!(run.stderr.contains("only the first 100 errors are shown"), "{file}");
    }
}

#[test]
fn running_needs_a_main_but_checking_does_not() {
    let folder = Folder::with(&[("a.spl", "f() { return 1; }")]);
    let run = folder.splc("run a.spl");
    assert!(run.status == 0 && run.stderr.contains("no function `main`"), "{run:?}");
    assert_eq!(folder.splc("check a.spl").stderr, "");
}

#[test]
fn json_has_an_object_for_each_message() {
    let folder =
        Folder::with(&[("a.spl", "f() { print(é@); }\n"), ("b.spl", "f() {\n  print(lost);\n}\n")]);
    let run = folder.splc("check --message-format json a.spl b.spl");
    let messages: Vec<Value> =
        run.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((run.status, messages.len(), &messages[0]["column"]), (1, 2, &json!(14)));
    let label = json!({"file": "b.spl", "line": 2, "column": 9, "end_line": 2, "end_column": 13, "message": "did you mean `fst`?"});
    assert_eq!((&messages[1]["severity"], &messages[1]["labels"][0]), (&json!("error"), &label));
}

#[test]
fn a_panic_in_spiral_is_json_too() {
    let folder = Folder::with(&[("a.spiral", "(program (import std)\n(panic \"oh\"))")]);
    assert!(folder.splc("run a.spiral").stderr.starts_with("Panic: oh\n"));
    let run = folder.splc("run a.spiral --message-format json");
    let message: Value = serde_json::from_str(&run.stderr).unwrap();
    assert_eq!((run.status, &message["message"], &message["line"]), (3, &json!("oh"), &json!(2)));
}

#[test]
fn the_dialect_that_would_accept_a_file_is_suggested() {
    let folder = Folder::with(&[
        ("a.spl", "main() { Int x; Int* p = &x; print(*p); }"),
        ("b.spl", "main() { f(); }"),
    ]);
    assert!(folder.splc("check a.spl").stderr.contains("try `--lang andspl`"));
    assert!(!folder.splc("check b.spl").stderr.contains("--lang"));
}

#[test]
fn completions_know_the_commands() {
    let run = Folder::with(&[]).splc("completions bash");
    assert!(
        run.status == 0 && run.stdout.contains("--dump-after") && run.stdout.contains("explore")
    );
}

#[test]
fn a_misspelt_command_gets_the_nearest() {
    let run = Folder::with(&[HELLO]).splc("rnu hello.spl");
    assert!(run.status == 2 && run.stderr.contains("did you mean `run`?"), "{run:?}");
}

#[test]
fn a_misspelt_import_hides_no_later_error() {
    let folder = Folder::with(&[("a.spiral", "(program (import std.con) (list-len lost))")]);
    let report = folder.splc("check a.spiral").stderr;
    assert!(report.contains("did you mean `std.cons`?"), "{report}");
    assert!(report.contains("`lost` is not") && !report.contains("`list-len` is not"), "{report}");
}
