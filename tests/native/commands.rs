//! `splc run --target native`, and executables.

use crate::support::Folder;
use std::process::{Command, Stdio};

const DEEP: &str = "
range(n) { if (n == 0) { return []; } return n : range(n - 1); }
count(list) { if (isEmpty(list)) { return 0; } return (count(list.tl) + list.hd) % 1000; }
main() { print(count(range(1000001))); }";

const FAILING: &str = "main() {\n    print(1);\n    [Int] list = [];\n    print(list.hd);\n}\n";

const ENDLESS: &str = "main() { while (True) { print(1); } }";

#[test]
fn recursion_goes_a_million_deep() {
    let run = Folder::with(&[("deep.spl", DEEP)]).splc("run --target native deep.spl");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "1", ""));
}

#[test]
fn a_fault_is_reported_as_on_the_vm() {
    let folder = Folder::with(&[("failing.spl", FAILING)]);
    let [native, vm] =
        ["native", "ssm"].map(|target| folder.splc(&format!("run --target {target} failing.spl")));
    assert!(native.stderr.contains("failing.spl:4:"), "{}", native.stderr);
    assert_eq!((native.status, native.stdout, native.stderr), (3, vm.stdout, vm.stderr));
}

#[test]
fn a_step_limit_stops_a_loop() {
    let run = Folder::with(&[("endless.spl", ENDLESS)])
        .splc("run --target native --max-steps 50 endless.spl");
    assert_eq!(run.status, 3);
    assert!(run.stderr.contains("limit of 50 steps"), "{}", run.stderr);
}

#[test]
fn an_executable_ends_as_a_run_does() {
    let folder = Folder::with(&[]);
    let output = executable(&folder, FAILING).output().unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(3), &b"1"[..]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("program.spl:4:"), "{output:?}");
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    let folder = Folder::with(&[("endless.spl", ENDLESS)]);
    let mut in_memory = Command::new(env!("CARGO_BIN_EXE_splc"));
    in_memory.args(["run", "--target", "native"]).arg(folder.path("endless.spl"));
    for mut command in [in_memory, executable(&folder, ENDLESS)] {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
    }
}

#[test]
fn a_missing_linker_is_named_and_the_old_file_stays() {
    let folder = Folder::with(&[("failing.spl", FAILING), ("failing", "old")]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_splc"));
    command.args(["--target", "native"]).arg(folder.path("failing.spl"));
    let output = command.env("PATH", folder.path("nowhere")).output().unwrap();
    assert_eq!((output.status.code(), &*folder.read("failing")), (Some(2), "old"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot run the linker `cc`"));
}

#[test]
fn verify_runs_the_native_stages() {
    let run = Folder::with(&[("failing.spl", FAILING)]).splc("verify --target native failing.spl");
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

fn executable(folder: &Folder, source: &str) -> Command {
    folder.write("program.spl", source);
    assert_eq!(folder.splc("--target native program.spl").status, 0);
    Command::new(folder.path("program"))
}

#[test]
fn no_double_is_said_to_be_aligned() {
    let source =
        "(program (import std) (fun f (x n) (if (== n 0) (cons x x) (f (* x 1.5) (- n 1))))
        (println (car (f 0.5 3))))";
    let folder = Folder::with(&[("a.spiral", source)]);
    let dump = folder.splc("a.spiral --target native --dump-after=translate-to-cranelift").stdout;
    let loads: Vec<_> = dump.lines().filter(|line| line.contains("load.f64")).collect();
    assert!(!loads.is_empty() && loads.iter().all(|line| !line.contains("aligned")), "{loads:?}");
}
