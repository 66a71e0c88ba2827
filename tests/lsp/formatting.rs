//! Formatting.

use crate::editor::Editor;
use crate::support::{Folder, files_in};
use expect_test::expect;
use serde_json::json;
use splc_machines::ssm::assemble;

/// Nothing if the server declines.
fn formatted(editor: &mut Editor, name: &str, text: &str) -> Option<String> {
    editor.write(name, &format!("§{text}"));
    let edits =
        editor.ask("formatting", json!({ "options": { "tabSize": 8, "insertSpaces": false } }));
    Some(edits.unwrap()).filter(|edits| !edits.is_null()).map(|edits| editor.edited(name, &edits))
}

#[test]
fn it_is_that_of_the_command() {
    for (name, text) in [
        ("a.spl", "main(){print(\"😀\");}"),
        ("a.splb", "int main(){return 1;}"),
        ("a.spiral", "(program\n\n\n(var   x 1))"),
        ("a.l0", "print( 1+2 )"),
    ] {
        let mut editor = Editor::with(&[(name, text)]);
        let expected = editor.folder.splc(&format!("fmt {name}")).stdout;
        assert_ne!(expected, text);
        assert_eq!(formatted(&mut editor, name, text), Some(expected));
    }
}

#[test]
fn line_ends_and_a_byte_order_mark_stay() {
    let text = formatted(&mut Editor::with(&[]), "a.spl", "\u{FEFF}var x=1;\r\nvar y=2;");
    assert_eq!(text.unwrap(), "\u{FEFF}var x = 1;\r\nvar y = 2;\r\n");
}

#[test]
fn broken_text_is_left_alone() {
    let mut editor = Editor::with(&[]);
    assert_eq!(formatted(&mut editor, "a.spl", "main() { print(1 +); }"), None);
    assert_eq!(formatted(&mut editor, "a.ssm", "ldc   ?"), None);
}

#[test]
fn assembly() {
    let text = "; memory 100\n  main :\tldc   1  \n\n\tannote SP 0 0 red \"a;  \\\" b\" // c\nbra main;d\nend: ; e\nhalt";
    let text = formatted(&mut Editor::with(&[]), "a.ssm", text).unwrap();
    expect![[r#"
        ; memory 100
        main:
            ldc 1

            annote SP 0 0 red "a;  \" b" // c
            bra main ;d
        end: ; e
            halt
    "#]]
    .assert_eq(&text);
}

#[test]
fn our_own_assembly_is_formatted_already() {
    let source = "main() { var xs = [1, 2]; print(xs.tl); }";
    for style in ["optimised", "textbook"] {
        let text =
            Folder::with(&[("a.spl", source)]).splc(&format!("a.spl -o - --style {style}")).stdout;
        assert_eq!(formatted(&mut Editor::with(&[]), "a.ssm", &text), Some(text));
    }
}

#[test]
fn formatting_assembly_changes_no_word_and_can_be_repeated() {
    let (mut editor, mut count) = (Editor::with(&[]), 0);
    for path in [files_in("tests", &["ssm"]), files_in("machines", &["ssm"])].concat() {
        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).replace('§', "");
        let Ok(before) = assemble(&text) else { continue };
        let once = formatted(&mut editor, "a.ssm", &text).unwrap();
        let after = assemble(&once).unwrap();
        assert_eq!((before.code(), before.labels()), (after.code(), after.labels()), "{path:?}");
        assert_eq!(formatted(&mut editor, "a.ssm", &once), Some(once), "{path:?}");
        count += 1;
    }
    assert!(count >= 10);
}
