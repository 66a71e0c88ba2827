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

/// The reports of `source` on each target at each level, as an executable, and as a `.ssm` file.
fn every_report(source: &str) -> Vec<(String, String)> {
    let folder = Folder::with(&[("a.spl", source)]);
    let mut reports = Vec::new();
    for level in ["-O0", "-O2"] {
        for flags in
            ["--target ssm --memory 200000", "--memory 5000", "--target native --memory 200000"]
        {
            let run = folder.splc(&format!("run a.spl {level} {flags}"));
            assert_eq!(run.status, 3, "{run:?}");
            reports.push((format!("{level} {flags}"), run.stderr));
        }
        assert_eq!(folder.splc(&format!("a.spl {level}")).status, 0);
        reports.push((format!("{level} a.ssm"), folder.splc("run a.ssm").stderr));
    }
    assert_eq!(folder.splc("a.spl --target native --memory 200000").status, 0);
    let output = Command::new(folder.path("a")).output().unwrap();
    reports.push(("an executable".to_owned(), String::from_utf8(output.stderr).unwrap()));
    reports
}

/// The lines of `a.spl` that `report` names, each with what follows its column.
fn chain(report: &str) -> Vec<String> {
    let places = report.lines().filter_map(|line| line.split_once("a.spl:"));
    let describe = |(_, place): (&str, &str)| {
        let line = place.split([':', ' ']).next().unwrap();
        let times = place.strip_suffix(" times)").and_then(|it| it.rsplit_once('('));
        times.map_or(line.to_owned(), |(_, times)| format!("{line} x{times}"))
    };
    places.map(describe).collect()
}

#[test]
fn the_chain_has_inlined_calls_and_folds_repeats() {
    // The counter takes the value of every return address on its way.
    let source = "first(xs) { return xs.tl.hd; }
        twice(xs) { return first(xs) * 2; }
        dive(n, xs) { if (n == 0) { return twice(xs) / 3; }
            return dive(n - 1, xs) / 2; }
        var list = [1];
        main() { print(dive(600, list)); print(0); }";
    for (how, report) in every_report(source) {
        assert_eq!(chain(&report), ["1", "2", "3", "4 x600", "6"], "{how}: {report}");
        assert!(how.ends_with(".ssm") || report.contains("`xs.tl` has no `hd`"), "{how}: {report}");
    }
}

#[test]
fn endless_recursion_is_called_that_before_any_advice() {
    let source = "factorial(n) {\n return n * factorial(n - 1); }\nmain() { print(factorial(5)); }";
    for (how, report) in every_report(source) {
        let (recursion, advice) = (report.find("endless recursion"), report.find("`--memory`"));
        assert!(recursion.is_some() && recursion < advice, "{how}: {report}");
        assert!(
            chain(&report).ends_with(&["3".to_owned()]) && report.lines().count() < 15,
            "{report}"
        );
    }
}

#[test]
fn a_fault_names_the_field_or_the_variable() {
    for (file, source, wanted) in [
        ("a.spl", "main() { var xs = [1]; xs = xs.tl; xs.tl = []; }", "`xs` has no `tl`"),
        ("a.spl", "main() { var xs = [1]; print(hd(xs.tl)); }", "`xs.tl` has no `hd`"),
        ("a.splb", "int main() { int total; return total + 1; }", "`total` has not been assigned"),
    ] {
        let run = Folder::with(&[(file, source)]).splc(&format!("run {file}"));
        assert!(run.status == 3 && run.stderr.contains(wanted), "{run:?}");
    }
}

#[test]
fn the_step_limit_names_a_loop_even_if_nothing_is_left_of_it() {
    let start = "main() { var i = 0; var sum = 0; while (sum < 5) { print(sum); sum = sum + 1; }\n";
    for source in [
        format!("{start} while (i < 10) {{ sum = sum + i; }}\n print(sum); }}"),
        format!("{start} while (True) {{ }}\n }}"),
        format!("{start} while (sum > 0) {{ print(1); }}\n }}"),
        "main() { print(1); print(f(0) + 1); }\n f(n) { return f(n + 1); }".to_owned(),
    ] {
        let folder = Folder::with(&[("a.spl", &source)]);
        for flags in ["ssm -O0", "ssm -O2", "ssm --memory 5000", "native -O0", "native -O2"] {
            let run = folder.splc(&format!("run a.spl --max-steps 5000 --target {flags}"));
            assert!(run.stderr.contains("--> a.spl:2:"), "{flags} on {source}\n{}", run.stderr);
        }
    }
}

#[test]
fn a_check_that_is_sure_to_fail_has_its_chain_too() {
    let source = "first(xs) { return xs.hd; }\nmain() { print(first([1].tl) + 1); }";
    for (how, report) in every_report(source) {
        assert_eq!(chain(&report), ["1", "2"], "{how}: {report}");
    }
}

#[test]
fn a_chain_in_spiral_has_inlined_calls() {
    let source =
        "(program (import std)\n(fun f (x) (car x))\n(fun g (x) (+ 1 (f x)))\n(println (g 1)))";
    let folder = Folder::with(&[("a.spiral", source)]);
    for flags in ["ssm -O0", "ssm -O2", "native -O0", "native -O2"] {
        let report = folder.splc(&format!("run a.spiral --target {flags}")).stderr;
        assert_eq!(chain(&report.replace(".spiral", ".spl")), ["2", "3", "4"], "{flags}: {report}");
    }
}
