//! Renames, and the reasons for refusing one.

use crate::editor::Editor;
use expect_test::expect;
use serde_json::json;

const INCLUDE: &str = "#include \"stdlib/std.spl\"\n";

/// The new text of each file that changes, or else the reason why none does.
fn rename(editor: &mut Editor, new_name: &str) -> String {
    match editor.ask("rename", json!({ "newName": new_name })) {
        Ok(edit) => {
            let changes = edit["changes"].as_object().unwrap().iter();
            let mut changes: Vec<_> =
                changes.map(|(uri, edits)| (editor.name(&json!(uri)), edits)).collect();
            changes.sort_by(|one, other| one.0.cmp(&other.0));
            let texts: Vec<_> =
                changes.iter().map(|(name, edits)| editor.edited(name, edits)).collect();
            texts.join("\n---\n")
        }
        Err((_, reason)) => reason.replace(editor.folder.path("").to_str().unwrap(), ""),
    }
}

fn renamed(text: &str, new_name: &str) -> String {
    rename(&mut Editor::on("a.spl", text), new_name).replace(INCLUDE, "")
}

#[test]
fn only_the_uses_of_that_definition_change() {
    assert_eq!(
        renamed(
            "\u{FEFF}var x = 1; // x\r\nf(x) { return x; }\r\ng() { /*😀*/ §x = f(x); print(\"x\"); }",
            "é"
        ),
        "\u{FEFF}var é = 1; // x\r\nf(x) { return x; }\r\ng() { /*😀*/ é = f(é); print(\"x\"); }",
    );
    let mut editor = Editor::on("a.splb", "int main () { return let §x := 1 in let x := x in x; }");
    assert_eq!(
        rename(&mut editor, "x'"),
        "int main () { return let x' := 1 in let x := x' in x; }"
    );
}

#[test]
fn a_name_may_hide_another_that_is_not_used_there() {
    assert_eq!(renamed("var y = 1; f(§x) { return x; }", "y"), "var y = 1; f(y) { return y; }");
}

#[test]
fn classes_and_members() {
    let text = |class: &str, member: &str| {
        let class = |marked: bool| class.replace('§', if marked { "§" } else { "" });
        let (first, later, used) = (class(true), class(false), member.replace('§', ""));
        format!(
            "{first} {{ Int {member} = 1; {later}* next; }} D {{ Int n; }}\n\
             f(d) :: D* -> Int {{ {later} c; c.next = new {later}(); return c.{used} + c.next->{used} + d->n; }}"
        )
    };
    assert_eq!(renamed(&(INCLUDE.to_owned() + &text("§C", "n")), "Node"), text("Node", "n"));
    assert_eq!(renamed(&(INCLUDE.to_owned() + &text("C", "§n")), "size"), text("C", "size"));
}

#[test]
fn every_open_program_that_includes_the_definition_changes() {
    let user = "#include \"lib.spl\"\nvar x = one();";
    let mut editor = Editor::with(&[("lib.spl", "one() { return 1; }"), ("a.spl", user)]);
    editor.write("b.spl", "#include \"lib.spl\"\nf(first) { return one(); }");
    editor.write("a.spl", &user.replace("one", "§one"));
    expect![[r##"
        #include "lib.spl"
        var x = unit();
        ---
        #include "lib.spl"
        f(first) { return unit(); }
        ---
        unit() { return 1; }"##]]
    .assert_eq(&rename(&mut editor, "unit"));
    expect!["with the name `first`, a use would refer to another definition"]
        .assert_eq(&rename(&mut editor, "first"));
}

#[test]
fn refusals() {
    let cases = [
        ("var y = 1; f(§x) { return x + y; }", "y"),
        ("var §x = 1; f(y) { return x + y; }", "y"),
        ("§f(x) { println(x); }", "println"),
        ("§f() { return; } g() { return; }", "g"),
        ("f(x, §y) { return y; }", "x"),
        ("var §x = 1;", "print"),
        ("var §x = 1;", "while"),
        ("var §x = 1;", "y = 1; var z"),
        ("var §x = 1;", ""),
        ("var §x = 1;", "_x"),
        ("var §x = 1;", "x'"),
        ("#include \"stdlib/std.spl\"\nvar §x = 1;", "X"),
        ("§main() { return; }", "start"),
        ("§start() { return; }", "main"),
        ("main() { §println(1); }", "say"),
        ("var x = §1;", "y"),
        ("var §x = 1;\nf() { print(x +); }", "y"),
    ];
    let reasons = cases.map(|(text, new_name)| renamed(text, new_name) + "\n");
    expect![[r#"
        with the name `y`, a use would refer to another definition
        with the name `y`, a use would refer to another definition
        with the name `println`, a use would refer to another definition
        with the name `g`, `g` is defined twice
        with the name `x`, the parameter `x` is repeated
        with the name `print`, `print` is built in, so nothing else can have that name
        `while` is not a name
        `y = 1; var z` is not a name
        `` is not a name
        with the name `_x`, a name must start with a letter
        with the name `x'`, a name cannot hold `'`
        with the name `X`, expected a name, but found `X`
        the name `main` decides when a function runs
        the name `main` decides when a function runs
        `println` belongs to the standard library
        there is no name here whose definition is known
        an error hides what the name at a.spl:2:13 refers to
    "#]]
    .assert_eq(&reasons.concat());
    let reason = rename(&mut Editor::on("a.l0", "define §x = 1"), "y");
    assert_eq!(reason, "splc renames only in SPL, MySPL, &SPL and Splb");
}

#[test]
fn an_error_that_hides_no_use_is_no_obstacle() {
    assert_eq!(renamed("var §x = 1; f() { return !x; }", "y"), "var y = 1; f() { return !y; }");
}

#[test]
fn the_editor_can_ask_first() {
    let mut editor = Editor::on("a.spl", "var co§unt = 1;");
    let range = editor.ask("prepareRename", json!({})).unwrap();
    let shown = editor.show(&json!({ "uri": editor.uri("a.spl"), "range": range }));
    assert_eq!(shown, "a.spl:1: var «count» = 1;");
}
