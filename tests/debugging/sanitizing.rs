//! `splc run --sanitize`.

use crate::support::{Folder, files_in};
use std::fs;

const MARK: &str = "<-- here";

#[test]
fn each_sample_is_stopped_at_a_marked_line() {
    let samples = files_in("tests/debugging/mistakes", &["ssm"]);
    assert!(!samples.is_empty());
    for path in samples {
        let text = fs::read_to_string(&path).unwrap();
        let run =
            Folder::with(&[("a.ssm", &text)]).splc("run a.ssm --sanitize --message-format json");
        let error: serde_json::Value = serde_json::from_str(&run.stderr).unwrap();
        let line = text.lines().nth(error["line"].as_u64().unwrap() as usize - 1).unwrap();
        assert!(
            run.status == 3 && run.stdout.is_empty() && line.contains(MARK),
            "{path:?}: {run:?}"
        );
    }
}

#[test]
fn a_plain_fault_has_a_line_and_suggests_the_sanitizer() {
    let faults = [
        ("nop\nldc 900\nret\n", "a.ssm:3:"),
        ("nop\nbra -50\n", "a.ssm:2:"),
        ("ldc 0\nldc 7\nsta 0\nnop\n", "a.ssm:4:"),
        ("ldc 1\nldc 0\ndiv\n", "a.ssm:3:"),
        ("l: bra l\n", "a.ssm:1:"),
    ];
    for (text, place) in faults {
        let run = Folder::with(&[("a.ssm", text)]).splc("run a.ssm --max-steps 100");
        assert!(
            run.status == 3 && run.stderr.contains(place) && run.stderr.contains("--sanitize"),
            "{run:?}"
        );
    }
}

#[test]
fn our_own_code_is_let_be() {
    let spl = "var all = []; count(n) { if (n == 0) { return []; } return n : count(n - 1); }
        twice(f, x) { return f(f(x)); } next(n) { return n + 1; }
        main() { var i = 0; while (i < 60) { all = count(i) : []; i = twice(next, i); } print(all); }";
    let spiral = "(program (import std) (fun sum (n) (if (== n 0) 0.5 (+ n (sum (- n 1))))) (println (sum 50)))";
    let folder = Folder::with(&[("a.spl", spl), ("a.spiral", spiral)]);
    let settings = [
        "a.spl",
        "a.spl --memory 5000",
        "a.spl --memory 5000 --collect-always",
        "a.spiral --target ssm",
    ];
    for (setting, level) in
        settings.iter().flat_map(|setting| ["-O0", "-O2"].map(|it| (setting, it)))
    {
        let [plain, sanitized] =
            ["", "--sanitize"].map(|it| folder.splc(&format!("run {setting} {level} {it}")));
        assert_eq!((sanitized.status, &*sanitized.stderr), (0, ""), "{setting} {level}");
        assert_eq!(sanitized.stdout, plain.stdout);
    }
}

#[test]
fn it_works_beside_a_trace_and_on_every_version() {
    let folder = Folder::with(&[("a.ssm", "ldc 0\nldc 104\ntrap 2\nlink 1\nldl 1\ntrap 2\n")]);
    let run = folder.splc("run a.ssm --sanitize --trace --machine radboud-2.4");
    assert_eq!((run.status, &*run.stdout), (3, "h"));
    assert!(run.stderr.contains("HP=6000") && run.stderr.contains("never set"), "{run:?}");
}
