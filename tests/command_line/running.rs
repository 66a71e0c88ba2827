use super::HELLO;
use crate::support::Folder;
use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

#[test]
fn a_fault_keeps_the_output_and_names_its_line() {
    let faults = [
        ("print(1 / zero);", "division by zero"),
        ("print(none.hd + 1);", "empty list"),
        ("print(readInt());", "bad input"),
    ];
    for (statement, message) in faults {
        let source =
            format!("var zero = 0; [Int] none = [];\nmain() {{ print(7);\n{statement}\n}}\n");
        for level in ["-O0", "-O2"] {
            let run = Folder::with(&[("a.spl", &source)]).splc(&format!("run a.spl {level}"));
            assert!(run.status == 3 && run.stdout.starts_with('7'), "{run:?}");
            assert!(run.stderr.contains(message) && run.stderr.contains("a.spl:3:"), "{run:?}");
        }
    }
}

#[test]
fn exhausted_stack_and_heap_are_told_apart() {
    let folder = Folder::with(&[
        ("stack.spl", "f(n) { return 1 + f(n + 1); } main() { print(7); print(f(0)); }"),
        (
            "heap.spl",
            "var xs = [0]; main() { print(7); while (xs.hd >= 0) { xs = xs.hd : xs; } print(xs); }",
        ),
    ]);
    for (file, message) in [("stack.spl", "stack overflow"), ("heap.spl", "out of memory")] {
        let run = folder.splc(&format!("run {file} --memory 5000"));
        assert_eq!((run.status, &*run.stdout), (3, "7"));
        assert!(run.stderr.contains(message) && run.stderr.contains("--memory"), "{run:?}");
    }
}

#[test]
fn input_may_be_piped() {
    let folder = Folder::with(&[("a.spl", "main() { print((readInt() + 1, readChar())); }")]);
    let run = folder.splc_with(&["run", "a.spl"], "41\nx\n");
    assert_eq!(run.stdout, "Please enter an integer: Please enter a character: (42,x)");
}

#[test]
fn stats_count_the_steps_that_max_steps_limits() {
    let folder = Folder::with(&[HELLO]);
    let stats = folder.splc("run hello.spl --stats").stderr;
    let steps: u64 = stats.lines().next().unwrap().strip_prefix("steps=").unwrap().parse().unwrap();
    assert_eq!(folder.splc(&format!("run hello.spl --max-steps {steps}")).status, 0);
    let run = folder.splc(&format!("run hello.spl --max-steps {}", steps - 1));
    assert!(run.status == 3 && run.stderr.contains("--max-steps"), "{run:?}");
    folder.write("a.spl", "main() {\n    while (True) { print(1); }\n}");
    assert!(folder.splc("run a.spl --max-steps 1000").stderr.contains("a.spl:2:"));
}

#[test]
fn the_dialect_decides_how_a_string_prints() {
    let folder = Folder::with(&[("a.spl", r#"main() { print("a\tb"); }"#)]);
    assert_eq!(folder.splc("run a.spl").stdout, "a\tb");
    assert_eq!(folder.splc("run --lang myspl a.spl").stdout, r#""a\tb""#);
}

/// Runs a line of the shell in `folder`, where `"$0"` is splc.
#[cfg(unix)]
fn shell(folder: &Folder, line: &str) -> (i32, String) {
    let mut command = Command::new("sh");
    command.args(["-c", line, env!("CARGO_BIN_EXE_splc")]).current_dir(folder.path(""));
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8_lossy(&output.stdout).into_owned())
}

#[test]
fn output_appears_while_a_program_loops() {
    let folder = Folder::with(&[
        ("a.spl", "main() { print(7); while (True) { } }"),
        // The number comes after the steps that are watched for a collision.
        ("a.ssm", "ldc 200000\nw: ldaa -1\nlds 0\nbrt w\nldc 7\ntrap 0\nl: bra l\n"),
    ]);
    for arguments in ["run a.spl", "run a.ssm", "run a.ssm --sanitize", "ssm --cli --file a.ssm"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_splc"));
        command.args(arguments.split(' ')).current_dir(folder.path("")).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut output, (sender, receiver)) = (child.stdout.take().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut first = [0];
            _ = sender.send(output.read_exact(&mut first).ok().map(|()| first));
        });
        let first = receiver.recv_timeout(Duration::from_secs(60));
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(first, Ok(Some(*b"7")), "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn warnings_come_first_and_a_fault_starts_its_own_line() {
    let folder = Folder::with(&[(
        "a.spl",
        "var zero = 0; main() { var unused = 1; print(7); print(1 / zero); }",
    )]);
    let (status, both) = shell(&folder, r#""$0" run a.spl 2>&1"#);
    assert!(
        status == 3 && both.starts_with("warning") && both.contains("\n7\nerror: division"),
        "{both}"
    );
    let apart = folder.splc("run a.spl --stats");
    assert!(apart.stdout == "7" && apart.stderr.starts_with("steps="), "{apart:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn the_machine_takes_its_memory_as_it_is_needed() {
    let deep = "count(n) { if (n == 0) { return []; } return n : count(n - 1); } main() { print(count(2000000).hd); }";
    let folder = Folder::with(&[
        ("a.spl", deep),
        ("far.ssm", "; memory 1000000000\nldc 1\nldc 999999999\nsta 0\n"),
    ]);
    for limit in ["ulimit -v 500000", "ulimit -d 500000"] {
        assert_eq!(
            shell(&folder, &format!(r#"{limit}; "$0" run a.spl 2>&1"#)),
            (0, "2000000".into())
        );
        let (status, message) = shell(&folder, &format!(r#"{limit}; "$0" run far.ssm 2>&1"#));
        assert!(status == 2 && message.contains("would not supply the memory"), "{message}");
    }
}
