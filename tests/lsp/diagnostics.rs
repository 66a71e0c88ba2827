//! Errors and warnings.

use crate::editor::Editor;
use expect_test::{Expect, expect};
use serde_json::json;

#[track_caller]
fn check(editor: &mut Editor, name: &str, expected: Expect) {
    let mut shown = String::new();
    for diagnostic in editor.diagnostics(name) {
        let place = editor.show(&json!({ "uri": editor.uri(name), "range": diagnostic["range"] }));
        let severity = if diagnostic["severity"] == 1 { "error" } else { "warning" };
        let folder = editor.folder.path("");
        let message = diagnostic["message"].as_str().unwrap().replace(folder.to_str().unwrap(), "");
        shown += &format!("{place}\n{severity}: {message}\n");
        for related in diagnostic["relatedInformation"].as_array().into_iter().flatten() {
            shown += &format!("see {}\n", editor.show(&related["location"]));
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn they_follow_the_unsaved_text() {
    let mut editor = Editor::with(&[("a.spl", "main() { print(1); }")]);
    editor.write("a.spl", "f() { print(1 +); }\nmain() { var total = 1; print(totl); }");
    check(
        &mut editor,
        "a.spl",
        expect![[r#"
        a.spl:1: f() { print(1 +«)»; }
        error: expected an expression, but found `)`
        a.spl:2: main() { var total = 1; print(«totl»); }
        error: `totl` is not defined
        did you mean `total`?
    "#]],
    );
    editor.write("a.spl", "main() { var total = 1; }");
    check(
        &mut editor,
        "a.spl",
        expect![[r#"
        a.spl:1: main() { var «total» = 1; }
        warning: the variable `total` is never read
    "#]],
    );
    editor.close("a.spl");
    assert!(editor.diagnostics("a.spl").is_empty());
}

#[test]
fn every_language_has_them() {
    let mut editor = Editor::on("a.splb", "int main () { return true; }");
    check(
        &mut editor,
        "a.splb",
        expect![[r#"
        a.splb:1: int main () { return «true»; }
        error: expected `int`, but found `bool`
        the value returned has type `bool`
        see a.splb:1: «int» main () { return true; }
    "#]],
    );
    editor.write("a.spiral", "(program (import std)\n  (printn 1))");
    check(
        &mut editor,
        "a.spiral",
        expect![[r#"
        a.spiral:2: («printn» 1))
        error: `printn` is not defined
        did you mean `println`?
    "#]],
    );
    editor.write("a.l0", "print(1 +)\nprint(x)");
    check(
        &mut editor,
        "a.l0",
        expect![[r#"
        a.l0:1: print(1 +«)»
        error: expected an expression, but found `)`
        a.l0:2: print(«x»)
        error: `x` is not defined
    "#]],
    );
    editor.write("a.ssm", "ldc\nbra nowhere");
    check(
        &mut editor,
        "a.ssm",
        expect![[r#"
        a.ssm:1: «ldc»
        error: `ldc` needs an operand
        a.ssm:2: bra «nowhere»
        error: undefined label `nowhere`
    "#]],
    );
    editor.write("a.ssm", "ldc 1 2\ntrap 99");
    check(
        &mut editor,
        "a.ssm",
        expect![[r#"
        a.ssm:1: ldc 1 «2»
        warning: surplus operands of `ldc` are ignored
        a.ssm:2: «trap 99»
        warning: `trap 99` does nothing on radboud-2.3, and pops nothing
    "#]],
    );
}

#[test]
fn columns_count_utf16_units_whatever_the_line_ends() {
    let text = "\u{FEFF}var a = /* é😀 */ b;\r\n\r\nvar c = (\"😀😀\", d);\r\n";
    check(
        &mut Editor::on("é #1.spl", text),
        "é #1.spl",
        expect![[r#"
        é #1.spl:1: ﻿var a = /* é😀 */ «b»;
        error: `b` is not defined
        é #1.spl:3: var c = ("😀😀", «d»);
        error: `d` is not defined
    "#]],
    );
}

#[test]
fn an_included_file_is_read_from_the_editor_and_in_the_dialect_of_its_includer() {
    let mut editor = Editor::with(&[("lib.spl", "get(p) :: Int* -> Int { return *p; }")]);
    editor.write("main.spl", "#include \"lib.spl\"\nmain() { var x = 1; print(get(&x)); }");
    assert!(editor.diagnostics("main.spl").is_empty());
    editor.write("lib.spl", "get(p) :: Int* -> Int { return *q; }");
    check(
        &mut editor,
        "lib.spl",
        expect![[r#"
        lib.spl:1: get(p) :: Int* -> Int { return *«q»; }
        error: `q` is not defined
    "#]],
    );
    check(
        &mut editor,
        "main.spl",
        expect![[r#"
        main.spl:1: #include "«lib».spl"
        error: lib.spl:1:33: `q` is not defined
        see lib.spl:1: get(p) :: Int* -> Int { return *«q»; }
    "#]],
    );
    editor.close("lib.spl");
    assert!(editor.diagnostics("main.spl").is_empty());
}

#[test]
fn a_module_that_was_missing_is_found_once_it_is_saved() {
    let mut editor = Editor::on("main.spiral", "(program (import shapes) side)");
    assert_eq!(editor.diagnostics("main.spiral").len(), 1);
    editor.folder.write("shapes.spiral", "(module shapes (var side 1) (export side))");
    let saved = json!({ "textDocument": { "uri": editor.uri("shapes.spiral") } });
    editor.notify("textDocument/didSave", saved);
    assert!(editor.diagnostics("main.spiral").is_empty());
}

#[test]
fn the_editor_or_a_flag_can_name_the_dialect() {
    let text = "main() { var x = 1; Int* p = &x; print(*p); }";
    let mut editor = Editor::on("plain.spl", text);
    let last = editor.diagnostics("plain.spl").pop().unwrap();
    assert!(last["message"].as_str().unwrap().ends_with("try `--lang andspl`"), "{last}");
    editor.write_as("andspl", "named.spl", text);
    assert!(editor.diagnostics("named.spl").is_empty());

    let files = [("far/lib.spl", "var y = 2;")];
    let mut editor = Editor::start(&["--lang", "andspl", "-I", "far"], &files).initialized();
    editor.write("plain.spl", text);
    editor.write("other.spl", "#include \"lib.spl\"\nvar z = y;");
    editor.write("third.l0", "print(1)");
    for name in ["plain.spl", "other.spl", "third.l0"] {
        assert!(editor.diagnostics(name).is_empty(), "{name}");
    }
}
