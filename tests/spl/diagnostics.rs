//! Which errors are reported, where, and in which words.

use expect_test::{Expect, expect};
use splc::Language;
use std::fmt::Write;

/// Compares each error, and under it each place: its line, its text and its remark.
fn check(language: Language, text: &str, expected: Expect) {
    let (result, sources) = super::lower(language, text);
    let mut report = String::new();
    for error in result.unwrap_err().0 {
        writeln!(report, "{}", error.message).unwrap();
        for label in error.labels {
            let line = sources.locate(label.span).unwrap().line;
            let place = format!("  {line} `{}` {}", &text[label.span.bytes()], label.message);
            writeln!(report, "{}", place.trim_end()).unwrap();
        }
    }
    expected.assert_eq(&report);
}

#[test]
fn one_run_reports_the_errors_of_every_check() {
    let text = "var loop = loop + 1;
        syntax() { return 1 +; }
        name(count) { return cuont; }
        type() { return 1 + True; }
        path(n) { if (n > 0) return n; }
        overloading() { print(path); }";
    check(
        Language::Spl,
        text,
        expect![[r#"
        the value of `loop` depends on itself
          1 `loop`
          1 `loop` `loop` has no value yet
        expected an expression, but found `;`
          2 `;`
        `cuont` is not defined
          3 `cuont` did you mean `count`?
        expected `Int`, but found `Bool`
          4 `True` this operand of `+` has type `Bool`
        `path` does not return on every path
          5 `path`
          5 `n > 0` when this is false
          5 `}` it gets here without a `return`
        a function cannot be printed
          6 `print` a value of type `Int -> Int` is printed here
    "#]],
    );
}

#[test]
fn an_error_causes_no_others() {
    let text = "broken(x) { var y = (x; return y; }
        main() {
            var unknown = missing(1);
            print(unknown.hd + missing(2) + broken(True));
            print(broken([]));
            var mixed = [1, 'a', 'b'];
            print(mixed == \"\");
        }";
    check(
        Language::Spl,
        text,
        expect![[r#"
        expected `)`, but found `;`
          1 `;`
          1 `(` to close this
        `missing` is not defined
          3 `missing`
        expected `Int`, but found `Char`
          6 `'a'` this item has type `Char`
          6 `1` `Int` is expected because of this
    "#]],
    );
}

#[test]
fn a_mismatch_shows_both_places_in_the_users_names() {
    let text = "swap(pair) :: (left, right) -> (right, left) { return pair; }
        main() {
            var flags = [True];
            flags = 1 : [];
        }";
    check(
        Language::Spl,
        text,
        expect![[r#"
        expected `(right, left)`, but found `(left, right)`
          1 `pair` the value returned has type `(left, right)`
          1 `right` `right` is expected because of this
          1 `left` `left` comes from here
        expected `[Bool]`, but found `[Int]`
          4 `1 : []` the value assigned has type `[Int]`
          3 `True` `Bool` is expected because of this
          4 `1` `Int` comes from here
    "#]],
    );
}

#[test]
fn the_parser_finds_its_feet_again() {
    let text = "f(x) {\n  var y = 1\n  if (x = y) { print(‘a’); } else { whlie (x) { } }\n\
        g() { return\u{a0}1 + 'a'; }";
    check(
        Language::Spl,
        text,
        expect![[r#"
        this block lacks its `}`
          1 `{`
          4 `g` going by the indentation, it ends before this
        expected `;` after this
          2 `1`
        expected `)`, but found `=`
          3 `=` to compare, write `==`
        this is a curly quote; write a straight one, `'`
          3 `‘a’`
        `whlie` is not a keyword; did you mean `while`?
          3 `whlie`
        this is a no-break space; write an ordinary one
          4 ` `
        expected `Int`, but found `Char`
          4 `'a'` this operand of `+` has type `Char`
    "#]],
    );
}

#[test]
fn each_dialect_has_its_own_words() {
    check(
        Language::Splb,
        "int main () { return (true, ()); }",
        expect![[r#"
        expected `int`, but found `(bool, unit)`
          1 `(true, ())` the value returned has type `(bool, unit)`
          1 `int` `int` is expected because of this
    "#]],
    );
    let text = "Point { Int width; }\nf(p) :: Point* -> Int { return p.width + p->widht; }";
    check(
        Language::AndSpl,
        text,
        expect![[r#"
        `Point*` has no member `width`
          2 `p.width`
        `Point` has no member `widht`
          2 `p->widht` did you mean `width`?
    "#]],
    );
}
