//! For people who run the output of a compiler of their own.

use crate::support::Folder;

fn folder(assembly: &str) -> Folder {
    Folder::with(&[("a.ssm", assembly)])
}

#[test]
fn the_stand_in_gives_the_java_machine_s_trailer_and_status() {
    let outcome = |assembly, flags| {
        let run = folder(assembly).splc(&format!("ssm --cli --file a.ssm {flags}"));
        (run.status, run.stdout)
    };
    let reads_outside = "ldc 5000\nlda 0\ntrap 0\n";
    assert_eq!(outcome(reads_outside, ""), (0, "0\nmachine halted\n".into()));
    assert_eq!(outcome(reads_outside, "--haltonerror"), (1, "".into()));
    assert_eq!(outcome("ldc 1\ntrap 0\nldc 2\ntrap 0\n", "--clisteps 2"), (0, "1".into()));
    assert_eq!(outcome("ldc 1\nldc 0\ndiv\n", ""), (1, "".into()));
    assert_eq!(outcome("bra nowhere\n", ""), (1, "\nunresolved labels [nowhere]\n".into()));
    assert_eq!(folder("").splc("ssm --cli --file missing.ssm").status, 1);
    let piped = folder("").splc_with(&["ssm", "--cli", "--stdin"], "ldc 3\ntrap 0\n");
    assert_eq!(piped.stdout, "3\nmachine halted\n");
}

#[test]
fn errors_and_faults_are_located() {
    let run = folder("ldc 1\n  frob 2\n").splc("run a.ssm");
    assert!(run.status == 1 && run.stderr.contains("a.ssm:2:3"), "{run:?}");
    let run = folder("ldc 7\ntrap 0\nldc -1\n  lda 0\n").splc("run a.ssm");
    assert!(run.status == 3 && run.stdout == "7" && run.stderr.contains("a.ssm:4:3"), "{run:?}");
}

#[test]
fn what_the_java_machine_hides_earns_a_warning() {
    let run = folder("x: nop\nx: nop\n").splc("run a.ssm");
    assert!(
        run.status == 0 && run.stderr.contains("warning") && run.stderr.contains("a.ssm:2:1"),
        "{run:?}"
    );
    let run = folder("ldc 1\nsth\najs 1990\nldc 1\n").splc("run a.ssm");
    assert!(run.status == 0 && run.stderr.contains("the stack and the heap met"), "{run:?}");
}

#[test]
fn a_run_can_be_traced_and_profiled() {
    let counting = folder("ldc 3\nagain: ldc 1\nsub\nlds 0\nbrt again\n");
    assert_eq!(counting.splc("run a.ssm --trace").stderr.matches("sub").count(), 3);
    let profile = counting.splc("run a.ssm --profile").stderr;
    assert!(profile.lines().any(|line| line.contains("again") && line.contains("13")), "{profile}");
}
