use super::HELLO;
use crate::support::Folder;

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
