//! A fault names the user's line, even if it happens in the library or the run-time.

use crate::support::Folder;
use std::process::Command;

/// `source` must fault with `message` on the line that has the word `here`, however it is run.
fn faults_here(file: &str, message: &str, source: &str) {
    let line = 1 + source.lines().position(|line| line.contains("here")).unwrap();
    let folder = Folder::with(&[(file, source)]);
    let check = |how: &str, status: i32, report: &str| {
        let is_right = report.contains(message) && report.contains(&format!("--> {file}:{line}:"));
        assert!(status == 3 && is_right, "{how} on {source}\ngives {status}: {report}");
    };
    for flags in ["ssm -O0", "ssm -O2", "native -O0", "native -O2"] {
        let run = folder.splc(&format!("run {file} --memory 200000 --target {flags}"));
        check(flags, run.status, &run.stderr);
    }
    if !file.ends_with(".spl") {
        assert_eq!(folder.splc(&format!("{file} --target native -o program")).status, 0);
        let output = Command::new(folder.path("program")).output().unwrap();
        let report = String::from_utf8_lossy(&output.stderr);
        check("an executable", output.status.code().unwrap(), &report);
    }
}

#[test]
fn in_a_function_of_the_library() {
    let power = "f(n) { print(3 ^ (n + 9));
        return 2 ^ n; // here
        }
        main() { var n = 3; while (True) { print(f(n) + f(n)); n = n - 1; } }";
    faults_here("a.spl", "negative exponent", power);

    let length = "(program (import std std.cons) (println (list-len null))
        (fun f (list) (list-len list)) ; here
        (println (f null)) (println (f (cons 1 2))))";
    faults_here("a.spiral", "expected a pair", length);

    faults_here("a.l0", "expected a pair", "print([1] @ [2])\nprint(1 @ [2]) // here\nprint(3)");
}

#[test]
fn in_a_function_that_is_called_as_a_value() {
    let source = "(program (import std std.cons) (var all (cons list-reverse (cons list-len null)))
        (do ((rest all (cdr rest))) ((null? rest))
          (println ((car rest) (cons 1 2))))) ; here";
    faults_here("a.spiral", "expected a pair", source);
}

#[test]
fn in_a_callback_of_the_library() {
    let source = "(program (import std std.array) (var a (array-new-filled 3 0))
        (array-each a (lambda (x)
          (println (car x)))) ; here
        (println 1))";
    faults_here("a.spiral", "expected a pair", source);
}

#[test]
fn when_the_stack_runs_out() {
    let source = "f(n) { if (n < 0) { return 0; } return f(n + 1) / 2; } // here
        main() { print(f(0)); }";
    faults_here("a.spl", "stack overflow", source);
}

#[test]
fn when_the_heap_runs_out() {
    let source = "var xs = [0]; main() { while (xs.hd >= 0) {
        xs = xs.hd : xs; // here
        } print(xs); }";
    faults_here("a.spl", "out of memory", source);
}
