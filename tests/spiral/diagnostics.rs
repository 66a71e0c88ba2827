//! Every independent error is reported, and none that follows from another.

use super::lower;
use crate::support::Folder;
use expect_test::{Expect, expect};
use splc::Sources;

/// Compares the errors of the first file, one line for each place. `lib` is an `-I` folder.
fn check_files(files: &[(&str, &str)], expected: Expect) {
    let folder = Folder::with(files);
    let mut sources = Sources::default();
    sources.include_folders.push(folder.path("lib"));
    sources.load(&folder.path(files[0].0)).unwrap();
    let mut report = String::new();
    for error in lower(&mut sources).err().unwrap_or_default().0 {
        for (index, label) in error.labels.iter().enumerate() {
            let place = sources.locate(label.span).unwrap();
            let file = place.path.file_stem().unwrap().display();
            let message = if index == 0 { &error.message } else { "..." };
            let line =
                format!("{file}:{}:{} {message} | {}", place.line, place.column, label.message);
            report.extend([line.trim_end_matches([' ', '|']), "\n"]);
        }
    }
    expected.assert_eq(&report);
}

fn check(text: &str, expected: Expect) {
    check_files(&[("a.spiral", text)], expected);
}

#[test]
fn unbound_names_get_advice_once_each() {
    check(
        "(program (import std)
  (printn (abs -5))
  (printn (cond ((= 1 2) 1) (else zzz))))",
        expect![[r#"
            a:2:4 `printn` is not defined | did you mean `println`?
            a:2:12 `abs` is not defined | it is in the module `std.math`; add `(import std.math)`
            a:2:16 `-5` is not defined | there are no negative literals; write `(neg 5)`
            a:3:19 `=` is not defined | numbers are compared with `==`, and other values with `equal?`
            a:3:30 `else` is not defined | a `cond` has no `else`; write `true`
            a:3:35 `zzz` is not defined
        "#]],
    );
}

#[test]
fn a_definition_that_comes_too_late_is_shown() {
    check(
        "(program (fun f () (g))\n (var x 1)\n (fun g () 1))",
        expect![[r#"
        a:1:21 `g` is not defined
        a:3:7 ... | it is defined later, here
    "#]],
    );
}

#[test]
fn a_wrong_keyword_is_one_error() {
    check(
        "(program
  (define (f x) x)
  (lamda () (f y))
  (if 1 (var z 1) 2)
  (export f)
  (improt std)
  (println (f z)))",
        expect![[r#"
            a:2:4 there is no `define`; use `fun` or `var`
            a:3:4 `lamda` is not defined; did you mean `lambda`?
            a:4:10 `var` is a statement; put it in a `begin` to use it here
            a:5:4 `export` belongs at the top level of a module
            a:6:4 `improt` is not defined; did you mean `import`?
        "#]],
    );
}

#[test]
fn malformed_forms_still_define_their_names() {
    check(
        "(program
  (var x)
  (fun (f a) a)
  (fun g (1) b)
  (let ((y)) (if (f x) (g y)))
  (do ((i 0)) (i))
  (cond x)
  (extern puts ())
  missing)",
        expect![[r#"
            a:2:3 expected `(var NAME VALUE)`
            a:3:3 expected `(fun NAME (PARAMETER ...) STATEMENT ...)`
            a:4:11 expected a name
            a:5:9 expected `(NAME VALUE)`
            a:5:14 expected `(if TEST THEN ELSE)`; without an ELSE, write `when`
            a:6:8 expected `(NAME FIRST NEXT)`
            a:7:9 expected `(TEST STATEMENT ...)`
            a:8:11 there is no external function `puts`
            a:8:16 `()` is not an expression
            a:9:3 `missing` is not defined
        "#]],
    );
}

#[test]
fn pasted_characters_are_named() {
    check(
        "(program (import std)\n (println “two words”)\n (println\u{a0}‘a’)\n (let ([x #t]) \"\\q\" '(a b) 'ab'))",
        expect![[r#"
            a:2:11 this is a curly quote; write a straight one, `"`
            a:3:10 this is a no-break space; write an ordinary one
            a:3:11 this is a curly quote; write a straight one, `'`
            a:4:8 `[` is not a bracket; write `(`
            a:4:11 `#` has no meaning here
            a:4:17 this is not an escape
            a:4:21 expected one character between single quotes
            a:4:28 expected one character between single quotes
        "#]],
    );
}

#[test]
fn unbalanced_brackets_are_located() {
    check(
        "(program\n  (fun f (x)\n    (g x)\n  (fun g (x) x)\n  (f 1))",
        expect![[r#"
        a:2:3 this bracket is never closed
        a:4:3 ... | going by the indentation, it should be closed before this
    "#]],
    );
    check(
        "(program\n  (var x 1))\n  x)",
        expect![[r#"
        a:3:3 this comes after the end of the program
        a:2:12 ... | which this bracket closes
    "#]],
    );
    check(
        "(program\n  (f \"a)\n  (f \"b\"))",
        expect![[r#"
        a:3:8 this string is never closed
        a:2:6 ... | the missing quote may be this string's
    "#]],
    );
    check(
        "(import std)\n(println 1)",
        expect![[r#"
        a:1:1 expected `(program ...)` round the whole file
    "#]],
    );
    check(
        "; nothing",
        expect![[r#"
        a:1:1 expected `(program ...)`, but the file is empty
    "#]],
    );
}

#[test]
fn a_failed_import_hides_only_what_it_might_have_bound() {
    check(
        "(program\n (begin (import math) (sin 1))\n (begin (import (only std printn)) (printn 1))\n cos)",
        expect![[r#"
            a:2:17 there is no module `math` | did you mean `std.math`?
            a:3:27 this import offers no `printn` | did you mean `println`?
            a:4:2 `cos` is not defined | it is in the module `std.math`; add `(import std.math)`
        "#]],
    );
}

#[test]
fn errors_in_modules_are_in_their_files() {
    check_files(
        &[
            ("a.spiral", "(program (import b) (b-name) (import c d e))"),
            ("b.spiral", "(module b\n (export b-name))"),
            ("c.spiral", "(module sea)"),
            ("lib/d.spiral", "(module d (fun f () (import e)))"),
            ("lib/e.spiral", "(module e (import d))"),
        ],
        expect![[r#"
            b:2:10 `b-name` is not defined
            c:1:9 this file must start with `(module c`
            a:1:38 ... | because it is imported here
            e:1:19 the module `d` imports itself
        "#]],
    );
}

#[test]
fn modules_are_sought_beside_the_program_then_in_folders_then_in_the_library() {
    let module = |name, export| format!("(module {name} (var {export} 1) (export {export}))");
    check_files(
        &[
            ("a.spiral", "(program (import m std.heap) near far mine heap-new)"),
            ("m.spiral", &module("m", "near")),
            ("lib/m.spiral", &module("m", "far")),
            ("lib/std.heap.spiral", &module("std.heap", "mine")),
        ],
        expect![[r#"
            a:1:35 `far` is not defined
            a:1:44 `heap-new` is not defined | it is in the module `std.heap`; add `(import std.heap)`
        "#]],
    );
}

#[test]
fn primitives_are_for_the_library_alone() {
    check(
        "(program (%add 1 2))",
        expect![[r#"
        a:1:11 `%add` is not defined
    "#]],
    );
}
