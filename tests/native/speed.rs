//! What native code does for speed must not change what it means.

use crate::support::Folder;

/// Runs an SPL program natively in several ways, and on the VM without optimisation.
fn agrees(source: &str) {
    let folder = Folder::with(&[("a.spl", source)]);
    let expected = folder.splc("run a.spl -O0");
    assert!(!expected.stdout.is_empty(), "{}", expected.stderr);
    for flags in ["-O0", "-O2", "--memory 6000", "--memory 40000 --collect-always"] {
        let run = folder.splc(&format!("run a.spl --target native {flags}"));
        assert_eq!(
            (run.status, &run.stdout),
            (expected.status, &expected.stdout),
            "{flags}: {}",
            run.stderr
        );
    }
}

#[test]
fn a_chain_of_tests_is_a_jump_table() {
    let arms = [2, -1, 0, 5, 2, 3, 7]
        .iter()
        .zip(1..)
        .map(|(case, result)| format!("if (n == {case}) xs = {result} : xs; else "));
    let source = format!(
        "main() {{ var xs = []; var n = -3; while (n < 10) {{ {} xs = 0 : xs; n = n + 1; }} print(xs); }}",
        String::from_iter(arms)
    );
    agrees(&source);
    let dump = Folder::with(&[("a.spl", &source)])
        .splc("a.spl --target native --dump-after=translate-to-cranelift");
    assert!(dump.stdout.contains("br_table"));
}

#[test]
fn cells_from_many_places_outlast_collections() {
    let places: String = (0..150)
        .map(|n| format!("if (i % 151 == {n}) kept = (i, {n}) : take(40, kept);"))
        .collect();
    agrees(&format!(
        "take(n, xs) {{ if (n == 0 || isEmpty(xs)) return []; return xs.hd : take(n - 1, xs.tl); }}
        main() {{ var kept = []; var i = 0; while (i < 2000) {{ {places} i = i + 1; }} print(kept); }}"
    ));
}

#[test]
fn a_total_that_is_handed_on_is_the_same() {
    agrees(
        "sum(n) { if (n < 2) { print(n); return n; } return sum(n - 1) + sum(n - 2); }
        product(n) { if (n < 2) return 3; if (n == 5) return 7 * product(2); return product(n - 2) * product(n - 1); }
        apply(f, x) { return f(x); }
        main() { print((sum(9), apply(product, 12))); }",
    );
}

#[test]
fn only_a_dead_cell_is_filled_again() {
    let divide = "divide(a, b) { if (a < b) return (0, a); var r = divide(a - b, b); return (r.fst + 1, r.snd); }";
    let source = format!(
        "{divide} var saved = (0, 0);
        shared(n) {{ if (n == 0) return saved; var r = shared(n - 1); return (r.fst + 1, r.snd); }}
        later(n) {{ if (n == 0) return (1, 1); var r = later(n - 1); var s = (r.snd, r.fst + 1);
            if (n % 2 == 0) print(r.fst); saved = s; return s; }}
        main() {{ print((divide(50, 7), (shared(3), (saved.fst, (later(5), saved))))); }}"
    );
    agrees(&source);
    let folder =
        Folder::with(&[("a.spl", &format!("{divide} main() {{ print(divide(5000, 7).fst); }}"))]);
    let allocations =
        |flag| folder.splc(&format!("a.spl {flag}=reuse-cells")).stdout.matches("allocate").count();
    assert!(allocations("--dump-after") < allocations("--dump-before"));
}

#[test]
fn no_other_symbol_hides_that_of_a_function() {
    let source =
        "f(n) { if (n < 2) return n; return f(n - 1) - f(n - 2); } main() { print(f(9)); }";
    let symbols =
        Folder::with(&[("a.spl", source)]).shell("splc a.spl --target native && nm a").stdout;
    let address = symbols.lines().find_map(|line| line.strip_suffix(" t f")).unwrap();
    assert_eq!(symbols.matches(address).count(), 1, "{symbols}");
}
