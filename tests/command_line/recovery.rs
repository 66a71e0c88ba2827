//! One mistake gives one error, and hides no other.

use crate::support::Folder;
use serde_json::Value;

/// Checking `source` must give exactly these messages, each with its line and a part of its text.
fn reports(file: &str, source: &str, expected: &[(u64, &str)]) {
    let run = Folder::with(&[(file, source)]).splc(&format!("check --message-format json {file}"));
    let fits = |(message, &(line, part)): (&str, &(u64, &str))| {
        serde_json::from_str::<Value>(message).unwrap()["line"] == line && message.contains(part)
    };
    let has_all = run.stderr.lines().count() == expected.len();
    assert!(has_all && run.stderr.lines().zip(expected).all(fits), "{source}\n{}", run.stderr);
}

#[test]
fn a_slip_at_the_top_level_leaves_the_rest_to_be_checked() {
    for (slip, complaint) in [
        ("f(x) { return x; };", "ends nothing"),
        ("f(x) :: Int, Int -> Int { return x; }", "only spaces between them"),
        ("f(x) -> Int { return x; }", "the result's type follows `:`"),
    ] {
        let source = format!("{slip}\ng() {{ return f(1) + True; }}\nmain() {{ print(cuont); }}");
        reports("a.spl", &source, &[(1, complaint), (2, "Bool"), (3, "`cuont`")]);
    }
    let source = "#include \"stdlib/std.spl\"\nVoid main() { print(1); }";
    reports("a.spl", source, &[(2, "follows its parameters")]);
}

#[test]
fn a_missing_semicolon_hides_nothing_in_its_function() {
    let source = "id(x) { return x; } main() {\nvar a = 1\nid(a)\nprint(zz); }";
    reports("a.spl", source, &[(2, "`;` after this"), (3, "`;` after this"), (4, "`zz`")]);
}

#[test]
fn what_is_left_open_is_blamed_where_it_starts() {
    reports("a.spl", "main() {\n/* later\nprint(1);\n}", &[(2, "never closed")]);
    let run =
        Folder::with(&[("a.spl", "main() {\nprint(\"one);\nprint(\"two\");\n}")]).splc("a.spl");
    assert!(run.stderr.contains("missing?\n --> a.spl:2:7"), "{}", run.stderr);
}

#[test]
fn habits_from_other_languages_get_one_error() {
    let source = "main() {\nfor (var i = 0; i < 3; i = i + 1) { print(i); }\n}";
    reports("a.spl", source, &[(2, "there is no `for`")]);
    reports("a.l0", "function f(x) {\n  define y = 1;\n  x + y\n}", &[(2, "let name = value")]);
    reports("a.spiral", "(program\n// a helper for the tests\n1)", &[(2, "starts with `;`")]);
}

#[test]
fn pasted_characters_and_slips_are_named_in_assembly_and_includes() {
    let expected = [(1, "no-break space"), (2, "did you mean `ldc`?"), (3, "minus sign")];
    reports("a.ssm", "ldc\u{a0}1\nlcd 2\nldc –1\n", &expected);
    reports("a.spl", "#include “stdlib/std.spl”\nmain() { }", &[(1, "curly quote")]);
}

#[test]
fn likely_mistakes_that_are_valid_earn_warnings() {
    let source = "add(x, y) { print(x + y); }\nmain() { add(1); }";
    reports("a.spl", source, &[(2, "is an argument missing?")]);
    let source = "#include \"stdlib/std.spl\"\nf(x) :: Int -> Int { if (x > 0) { return 1; } }";
    reports("a.spl", source, &[(2, "does not return on every path")]);
    let source = "function f(n) {\nif (n == 0) return 1;\nreturn n * f(n - 1) }";
    reports("a.l0", source, &[(2, "does not leave the function")]);
}

#[test]
fn the_dialect_is_suggested_even_if_the_file_has_another_error() {
    let source = "class P { Int x = 1; }\nmain() { P p; print(p.y); }";
    let run = Folder::with(&[("a.spl", source)]).splc("check a.spl");
    assert!(run.stderr.contains("try `--lang andspl`"), "{}", run.stderr);
}
