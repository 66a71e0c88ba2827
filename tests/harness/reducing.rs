//! `splc reduce --test`.

use super::SPLC;
use crate::support::{Folder, Run};

const PROGRAM: &str = "\
twice(x) { return x + x; }
main() {
    var n = twice(4);
    while (n > 0) { print(n % 3); n = n - 1; }
}
";

fn reduce(name: &str, text: &str, flags: &[&str]) -> Run {
    let folder = Folder::with(&[(name, text)]);
    let run = folder.splc_with(&[&["reduce", name], flags].concat(), "");
    assert_eq!(folder.read(name), text);
    run
}

#[test]
fn a_program_shrinks_for_as_long_as_the_command_succeeds() {
    let test = format!(r#"sh -c 'grep -q % "$1" && "$0" check "$1"' {SPLC} {{input}}"#);
    let run = reduce("a $(b) c.spl", PROGRAM, &["--test", &test]);
    assert!(run.status == 0 && run.stdout.contains('%') && run.stdout.len() < 40, "{run:?}");
    assert_eq!(Folder::with(&[("a.spl", &run.stdout)]).splc("check a.spl").status, 0);
}

#[test]
fn any_text_can_be_shrunk_and_its_name_is_the_last_argument() {
    let run = reduce("a.ssm", "ldc 1\nldc 2\nadd\nunlink\nhalt\n", &["--test", "grep -q unlink"]);
    assert_eq!((run.status, &*run.stdout), (0, "unlink\n"));
}

#[test]
fn a_candidate_on_which_the_test_hangs_is_passed_over() {
    let test = r#"sh -c 'grep -q b "$0" && { grep -q a "$0" || sleep 60; }'"#;
    let run = reduce("x", "a\nb\nc\n", &["--test", test, "--test-timeout", "1"]);
    assert_eq!((run.status, &*run.stdout), (0, "a\nb\n"));
}

#[test]
fn a_test_that_cannot_guide_the_search_is_explained() {
    for (test, complaint) in [
        ("sh -c 'echo no luck >&2; exit 3'", "it says: no luck"),
        ("grep -q while a.spl", "passes on an empty file too"),
        ("./absent", "`./absent` cannot be started"),
        ("'unclosed", "a quote is not closed"),
    ] {
        let run = reduce("a.spl", PROGRAM, &["--test", test]);
        assert!(
            run.status == 2 && run.stdout.is_empty() && run.stderr.contains(complaint),
            "{run:?}"
        );
    }
}
