//! `splc verify` and `splc reduce`.

use crate::support::Folder;
use std::process::{Command, Stdio};

fn folder(source: &str) -> Folder {
    Folder::with(&[("a.spl", source)])
}

#[test]
fn verify_says_how_a_sound_program_ends() {
    let run = folder("main() { print(1 / (2 - 2)); }").splc("verify a.spl");
    assert_eq!((run.status, &*run.stderr), (0, ""));
    assert!(run.stdout.starts_with("all "), "{run:?}");
    assert!(run.stdout.ends_with("the program faults: division by zero\n"), "{run:?}");
}

#[test]
fn verify_replays_the_input_to_every_run() {
    let folder = folder("main() { print(100 / (readInt() - readInt())); }");
    let ending = |stdin| folder.splc_with(&["verify", "a.spl"], stdin).stdout;
    assert!(ending("5\n3\n").ends_with("the program finishes\n"));
    assert!(ending("5\n5\n").ends_with("division by zero\n"));
    assert!(ending("").ends_with("bad input\n"));
}

#[test]
fn verify_does_not_wait_for_input_that_is_not_needed() {
    let folder = folder("main() { if (1 > 2) { print(readInt()); } }");
    let mut command = Command::new(env!("CARGO_BIN_EXE_splc"));
    command.arg("verify").arg(folder.path("a.spl")).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut child = command.spawn().unwrap();
    let _open_and_idle = child.stdin.take();
    assert!(child.wait().unwrap().success());
}

#[test]
fn verify_does_not_vouch_for_an_endless_program() {
    let run = folder("main() { while (True) { print(1); } }").splc("verify a.spl --max-steps 9000");
    assert_eq!(run.status, 0);
    assert!(run.stdout.starts_with("inconclusive: "), "{run:?}");
    assert!(run.stdout.ends_with("raise --max-steps\n"), "{run:?}");
}

#[test]
fn a_program_that_does_not_fit_the_java_machine_is_no_failure() {
    let much_data = "main() { var xs = []; var n = 0;
        while (n < 4000) { xs = n : xs; n = n + 1; } print(xs.tl.hd); print(isEmpty(xs.tl.tl)); }";
    let much_code = format!("main() {{ {} }}", "print(1);".repeat(1500));
    for source in [much_data, &much_code] {
        let run = folder(source).splc("verify a.spl -O0");
        assert!(run.status == 0 && run.stdout.starts_with("all "), "{run:?}");
        assert!(run.stderr.contains("with `--memory 5000`, the check is incomplete"), "{run:?}");
    }
}

#[test]
fn verify_takes_a_dump_through_the_passes_that_are_left() {
    let folder = folder("main() { print(6 * 7); }");
    let passes = |file: &str| -> usize {
        let run = folder.splc(&format!("verify {file}"));
        run.stdout.split(' ').nth(1).and_then(|count| count.parse().ok()).expect(&run.stderr)
    };
    folder.write("before.ir", folder.splc("a.spl -O1 --dump-before=construct-ssa").stdout);
    folder.write("after.ir", folder.splc("a.spl -O1 --dump-after=construct-ssa").stdout);
    assert_eq!(passes("before.ir"), passes("after.ir") + 1);
    assert!(passes("before.ir") < passes("before.ir -O2"));
    assert!(passes("before.ir") < passes("a.spl -O1"));

    folder.write("both.ir", folder.read("before.ir") + &folder.read("after.ir"));
    assert!(folder.splc("verify both.ir").stderr.contains("both.ir has 2 dumps"));
}

#[test]
fn both_commands_locate_the_errors_in_a_program() {
    for command in ["verify a.spl", "reduce a.spl"] {
        let run = folder("main() {\n    print(1 + True);\n}").splc(command);
        assert_eq!((run.status, &*run.stdout), (1, ""));
        assert!(run.stderr.contains("a.spl:2:"), "{run:?}");
    }
}

#[test]
fn reduce_refuses_a_program_on_which_no_pass_fails() {
    let folder = folder("main() { print(1); }");
    let run = folder.splc("reduce a.spl -o small.spl");
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("nothing to reduce"), "{run:?}");
    assert!(!folder.path("small.spl").exists());
}

/// Splb prints a list as its address, which no pass has to keep. So this fails without a plug-in.
const PRINTS_AN_ADDRESS: &str = "
int double (int n) { return n + n; }

int main () {
    [int] unused;
    [int] shown;
    unused := 1 : [];
    shown := double(4) : [];
    print(shown.hd);
    print(shown);
    return 0;
}";

#[test]
fn verify_names_the_pass_and_shows_both_results_and_the_change() {
    let run = Folder::with(&[("a.splb", PRINTS_AN_ADDRESS)]).splc("verify a.splb");
    assert_eq!(run.status, 4);
    let pass = run.stderr.split('`').nth(1).unwrap();
    assert!(run.stderr.contains("changes what the program does"), "{run:?}");
    assert!(run.stderr.contains("before, it prints \"8\\n"), "{run:?}");
    assert!(run.stderr.contains("after,  it prints \"8\\n"), "{run:?}");
    assert!(run.stdout.starts_with(&format!("--- before {pass} (")), "{run:?}");
    assert!(run.stdout.contains("\n@@ ") && run.stdout.contains("\n-"), "{run:?}");
}

#[test]
fn reduce_writes_a_smaller_program_that_fails_in_the_same_pass() {
    let folder = Folder::with(&[("a.splb", PRINTS_AN_ADDRESS)]);
    assert_eq!(folder.splc("reduce a.splb -o small.splb").status, 0);
    let small = folder.read("small.splb");
    assert!(small.len() < PRINTS_AN_ADDRESS.len() * 2 / 3 && !small.contains("double"), "{small}");
    assert_eq!(folder.splc("reduce a.splb").stdout, small);
    let headline = |file| folder.splc(file).stderr.lines().next().map(str::to_owned);
    assert_eq!(headline("verify small.splb"), headline("verify a.splb"));

    assert_eq!(folder.splc("reduce a.splb -o a.splb").status, 2);
    assert_eq!(folder.read("a.splb"), PRINTS_AN_ADDRESS);
}
