//! Functions so large that the passes and the back ends treat them differently.

use crate::support::Folder;

fn prints(file: &str, source: &str, expected: &str) {
    let folder = Folder::with(&[(file, source)]);
    for target in ["ssm", "native"] {
        let run = folder.splc(&format!("run {file} --target {target}"));
        assert_eq!((run.status, &*run.stdout), (0, expected), "{target}: {}", run.stderr);
    }
}

#[test]
fn a_long_function_of_spiral_with_many_values_alive() {
    let pair = |n: usize| format!("(var v{} (cons (+ (car v{n}) 1) v{}))", n + 1, n / 2);
    let pairs: String = (0..3_000).map(pair).collect();
    let source = format!(
        "(program (import std std.cons)
           (fun f (v0) {pairs} (list-repeated 0 2000000) (+ (car v3000) (car (cdr v3000))))
           (println (f (cons 0 null))) (println (f (cons 0.25 null))))"
    );
    prints("a.spiral", &source, "4499\n4499.5\n");
}

#[test]
fn a_long_block_of_lang0() {
    let steps = "setref(r, deref(r) + 1000000);".repeat(2_000);
    prints(
        "a.l0",
        &format!("function f(r) {{ {steps} deref(r) }} print(f(mkref(1)))"),
        "2000000001\n",
    );
}

#[test]
fn a_long_chain_of_cells_and_a_deep_nest_of_loops() {
    let loops: String = (1..=300).map(|bound| format!("while (n < {}) {{ ", 400 - bound)).collect();
    let source = format!(
        "count(xs) {{ if (isEmpty(xs)) {{ return 0; }} return xs.hd + count(xs.tl); }}
        main() {{ var n = 0; var xs = [];
            while (n < 300) {{ xs = {} xs; n = n + 1; }}
            n = 0; {loops} n = n + 1; {} print(n); print(' '); print(count(xs)); }}",
        "1 : ".repeat(1_000),
        "n = n + 1; }".repeat(300),
    );
    prints("a.spl", &source, "399 300000");
}

#[test]
fn a_function_of_thousands_of_parameters() {
    let list = |item: &dyn Fn(usize) -> String| (0..8_300).map(item).collect::<Vec<_>>().join(", ");
    // It turns its arguments round by one place.
    let source = format!(
        "f(n, {}) {{ if (n == 0) {{ return p0.hd + 10 * p300.hd + 100 * p8299.hd; }}
            if (n % 2 == 0) {{ return g(n - 1, {1}); }} return f(n - 1, {1}) + 0 * n; }}
        g(n, {0}) {{ return f(n, {0}); }}
        main() {{ print(f(3, {2})); }}",
        list(&|at| format!("p{at}")),
        list(&|at| format!("p{}", (at + 1) % 8_300)),
        list(&|at| format!("[{}]", at % 7)),
    );
    let run = Folder::with(&[("a.spl", &source)]).splc("run a.spl -O0 --target native");
    assert_eq!((run.status, &*run.stdout), (0, "223"), "{}", run.stderr);
}
