//! One run reports every independent error, and none that follows from another.

use super::errors;
use crate::support::Folder;
use expect_test::expect;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestRunner;

#[test]
fn syntax_errors_and_misspelt_names_are_reported_together() {
    let text = "\
function fact(n) if (n == 0) 1 else n * fcat(n - 1)
function broken(left, right) {
  print(left +);
  let x = 1 x;
  print(rigth)
}
print(broken(1, 2)
total = 5
fnuction double(x) x * 2
define y = if total then 1 else 2
prnt([total; y; double(1); 4294967296])
print(1))";
    expect![[r#"
        1:41: `fcat` is not defined (did you mean `fact`?)
        3:15: expected an expression, but found `)`
        4:13: expected `,` or `in`, but found `x`
        5:9: `rigth` is not defined (did you mean `right`?)
        8:1: expected `,` or `)`, but found `total`
        9:1: `fnuction` is not a keyword (did you mean `function`?)
        10:15: expected `(`, but found `total`
        11:1: `prnt` is not defined (did you mean `print`?)
        11:28: this number does not fit 32 bits
        12:9: expected an expression, but found `)`
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn pasted_characters_are_named() {
    let text =
        "print(“hello”)\nprint(’a)\nprint(1\u{a0}+\u{a0}2)\nprint(2 − 1)\ndefine é = 1; print(é)";
    expect![[r#"
        1:7: this is a curly quote; write a straight one, `"`
        2:7: this is a curly quote; write a straight one, `'`, or a backquote
        3:8: this is a no-break space; write an ordinary one
        4:9: this is a dash; write a minus sign, `-`
        5:8: a name is an ASCII letter, and then such letters, digits and `_`
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn a_missing_quote_is_blamed_on_its_own_line() {
    let text = "print(\"one)\nprint(\"two\")\nprint(three)\n/* /* */";
    expect![[r#"
        1:7: this string is never closed
        3:7: `three` is not defined
        4:1: this comment is never closed
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn nothing_follows_from_a_macro_that_fails() {
    let text = r"
macro unparsed(a b) a
print(unparsed(1, unknown))
function helper() 1 +;
macro calls_helper() helper()
print(calls_helper())
macro misspelt(e) macrolib.make_cnst(e)
print([misspelt(1); misspelt(2)])
macro declare(name) { head([]); `::lift define \name\ = 1` }
declare(declared)
print(declared)
define broken = 1 / 0
macro needs_broken() broken
print([needs_broken(); needs_broken(); needs_broken(1)])";
    expect![[r#"
        2:18: expected `,` or `)`, but found `b`
        4:22: expected an expression, but found `;`
        7:19: `macrolib.make_cnst` is not defined (did you mean `macrolib.make_const`?)
        10:1: the macro `declare` faults: expected a pair (in this call)
        14:8: the macro `needs_broken` faults: division by zero (in this call)
        14:40: the macro `needs_broken` takes 0 arguments, not 1
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn code_keeps_its_place_on_its_way_through_a_macro() {
    let text = "macro wrap(e) `[made_up; ::expr \\e\\]`\nwrap(\n  wrap(passed_on))";
    expect![[r#"
        2:1: `made_up` is not defined
        3:8: `passed_on` is not defined
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn what_a_macro_prints_goes_to_standard_error() {
    let folder = Folder::with(&[("a.l0", "macro m(e) { print(['in; e]); e }\nm(print(1))")]);
    let run = folder.splc("check a.l0");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "", "[in;<ast>]\n"));
}

#[test]
fn a_damaged_program_gets_only_located_errors() {
    let junk = prop::sample::select(vec![
        "", "(", ")", "[", "}", ";", ",", "`", "\\", "'", "\"", "/*", "é", "-", "=", "::lift ",
        "::expr", " define ", " macro ", " let ", " else ", "\n",
    ]);
    let edits = prop::collection::vec((any::<Index>(), 0..4usize, junk), 1..4);
    let strategy = (splc::generate::lang0_programs(), edits);
    let result = TestRunner::deterministic().run(&strategy, |(program, edits)| {
        let mut text: Vec<char> = program.text.chars().collect();
        for (place, removed, inserted) in edits {
            let start = place.index(text.len() + 1);
            text.splice(start..text.len().min(start + removed), inserted.chars());
        }
        let (result, sources) = super::compile_to("lower-to-dynamic", &String::from_iter(text));
        for error in result.err().unwrap_or_default().0 {
            let place = sources.locate(error.span());
            prop_assert!(place.is_some_and(|place| place.path == "test.l0"), "{error:?}");
        }
        Ok(())
    });
    result.unwrap();
}
