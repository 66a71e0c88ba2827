//! `--plugin`. Plug-ins in Rust are tested by `examples/plugins/masks`.

use super::{PROGRAM, fails, succeeds};
use crate::support::{Folder, Run};

/// A folder with a program and the plug-ins.
pub(super) fn folder() -> Folder {
    Folder::with(&[
        ("a.spl", PROGRAM),
        ("mock.py", include_str!("mock_plugin.py")),
        ("trace calls.py", include_str!("../../examples/plugins/trace_calls.py")),
    ])
}

fn with_plugin(arguments: &str, spec: &str) -> Run {
    let arguments: Vec<_> = arguments.split(' ').chain(["--plugin", spec]).collect();
    folder().splc_with(&arguments, "")
}

fn with_mock(arguments: &str, mode: &str) -> Run {
    with_plugin(arguments, &format!("python3 mock.py {mode}"))
}

#[test]
fn the_python_example_traces_calls() {
    let output = succeeds(with_plugin("run a.spl", "python3 'trace calls.py'"));
    assert!(output.starts_with("-> main\n20"), "{output}");
    assert_eq!(output.matches("-> half\n").count(), 5);
    assert_eq!(
        output.replace("-> main\n", "").replace("-> half\n", ""),
        folder().splc("run a.spl").stdout
    );
}

#[test]
fn the_pass_is_part_of_every_command() {
    assert!(succeeds(with_mock("passes", "idle")).contains("\nmock "));
    assert!(succeeds(with_mock("a.spl --dump-after=mock", "idle")).contains(" after=mock "));
    assert!(succeeds(with_mock("explore a.spl -o -", "idle")).contains(r#""name":"mock""#));
    succeeds(with_mock("run a.spl --skip-pass mock", "exit"));
    let verified = with_mock("verify a.spl", "wrong");
    assert!(verified.status == 4 && (verified.stderr + &verified.stdout).contains("`mock`"));
}

#[test]
fn verify_checks_the_memory_that_a_compilation_uses_too() {
    let run = with_mock("verify a.spl", "wrong-in-small-memory");
    assert!(run.status == 4 && run.stderr.contains("the pass `mock` changes"), "{run:?}");
    assert!(run.stderr.contains("this is with `--memory 5000`"), "{run:?}");
    succeeds(with_mock("verify a.spl --memory 1000000", "wrong-in-small-memory"));
    let small = succeeds(with_mock("reduce a.spl", "wrong-in-small-memory"));
    assert!(!small.contains("half") && small.contains('/'), "{small}");
}

#[test]
fn the_user_can_choose_its_place() {
    let run =
        with_plugin("run a.spl --time-passes", "before:inline-calls@2=python3 mock.py placeless");
    let (before, after) = run.stderr.split_once(" mock\n").unwrap();
    assert_eq!(before.matches(" inline-calls\n").count(), 1);
    assert!(after.lines().next().unwrap().ends_with(" inline-calls"));

    let spec = "after:inline-calls=python3 mock.py exit";
    let run = with_plugin("run a.spl -O0", spec);
    assert!(run.status == 0 && run.stderr.contains("`mock` is left out"), "{run:?}");
    fails(
        with_plugin("run a.spl", "after:lift-lambdas=python3 mock.py idle"),
        2,
        "cannot put `mock`",
    );
}

#[test]
fn a_plug_in_gets_version_1_of_the_text() {
    let shown = succeeds(folder().splc("a.spl --dump-after=construct-ssa"));
    assert!(
        shown.starts_with("; splc-ir 2 ") && shown.contains("%n.") && shown.contains("\nloop1")
    );
    let sent = with_mock("run a.spl", "spy").stderr;
    assert!(sent.starts_with("; splc-ir 1 ir=ssa before=mock level=2 memory="), "{sent}");
    assert!(!sent.contains("%n.") && !sent.contains("loop1"), "{sent}");
    assert!(sent.contains("user function half {\nb0(%0):\n"), "{sent}");
}

#[test]
fn spans_survive() {
    let assembly = succeeds(with_mock("a.spl -O0 -o -", "reformat"));
    assert!(assembly.contains("n = half(n);"));
    assert_eq!(assembly, succeeds(folder().splc("a.spl -O0 -o -")));
}

#[test]
fn a_failed_handshake_is_explained() {
    for (mode, status, complaint) in [
        ("newer", 2, "speaks version 2 of the protocol, but this splc speaks version 1"),
        ("other-ir", 2, "needs the IR `cps`"),
        (
            "other-grammar",
            2,
            "was written for another grammar: `splc irs ssa` has no `Terminator = switch",
        ),
        ("placeless", 2, "names no place"),
        ("chatty", 4, "gave a handshake that starts with \"Hello!\""),
        ("nameless", 4, "gave a handshake that has no line `pass ...`"),
    ] {
        fails(
            with_mock("run a.spl", mode),
            status,
            &format!("`python3 mock.py {mode}` {complaint}"),
        );
    }
    fails(with_plugin("run a.spl", "./absent"), 2, "the plug-in `./absent` cannot be started");
    fails(with_plugin("run a.spl", ""), 2, "is not a command");
}

#[test]
fn a_failed_run_is_explained() {
    for (mode, complaint) in [
        ("exit", "crashed (exit status: 7)"),
        ("killed", "crashed (signal: 9"),
        ("flood", "wrote more than 16 MiB"),
        ("binary", "wrote something that is not UTF-8"),
        ("garbage", "gives text that is not `ssa`"),
        ("silent", "gives text that is not `ssa`"),
        ("ill-formed", "gives ill-formed IR"),
    ] {
        let complaint =
            format!("the pass `mock` of the plug-in `python3 mock.py {mode}` {complaint}");
        fails(with_mock("run a.spl", mode), 4, &complaint);
    }
    fails(with_mock("run a.spl", "reject"), 1, "error: loops are forbidden");
}

/// Standard error is read to its end, which a surviving process would put off until it has spoken.
#[test]
fn no_process_is_left_behind() {
    let hung = with_mock("run a.spl --plugin-timeout 3", "hang");
    assert!(!hung.stderr.contains("survivor"));
    fails(hung, 4, "`python3 mock.py hang` did not finish within 3s");

    let finished = with_mock("run a.spl", "parent");
    assert_eq!((finished.status, &*finished.stderr), (0, ""));
}

/// Runs splc with `signal` set to `SIG_DFL` or `SIG_IGN`, and a plug-in that sends it and then waits.
#[cfg(unix)]
fn signalled(signal: &str, disposition: &str, seconds: f32) -> std::process::Output {
    let launcher = format!(
        "import os, resource, signal, sys; resource.setrlimit(resource.RLIMIT_CORE, (0, 0)); \
         signal.signal(signal.{signal}, signal.{disposition}); os.execv(sys.argv[1], sys.argv[1:])"
    );
    let (folder, plugin) = (folder(), format!("python3 mock.py {signal} {seconds}"));
    let mut command = std::process::Command::new("python3");
    command.args([
        "-c",
        &launcher,
        env!("CARGO_BIN_EXE_splc"),
        "run",
        "a.spl",
        "--plugin",
        &plugin,
    ]);
    command.current_dir(folder.path("")).output().unwrap()
}

#[cfg(unix)]
#[test]
fn a_signal_that_ends_splc_ends_its_plug_ins() {
    use std::os::unix::process::ExitStatusExt;
    for (signal, number) in [("SIGHUP", 1), ("SIGINT", 2), ("SIGQUIT", 3), ("SIGTERM", 15)] {
        let run = signalled(signal, "SIG_DFL", 30.0);
        assert_eq!((run.status.signal(), &*run.stderr), (Some(number), &[][..]), "{signal}");
    }
}

#[cfg(unix)]
#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in ["SIGINT", "SIGHUP"] {
        let run = signalled(signal, "SIG_IGN", 0.3);
        assert_eq!((run.status.code(), &*run.stdout), (Some(0), &b"2010521"[..]), "{signal}");
    }
}

#[test]
fn lines_may_end_as_on_windows() {
    assert_eq!(succeeds(with_mock("run a.spl", "crlf")), "2010521");
}

#[test]
fn no_shell_reads_the_command() {
    let folder = folder();
    succeeds(folder.splc_with(&["run", "a.spl", "--plugin", "python3 mock.py idle > made"], ""));
    assert!(!folder.path("made").exists());
}
