//! The server's life cycle, and that nothing cuts it short.

use crate::editor::Editor;
use crate::support::files_in;
use lsp_server::ErrorCode;
use serde_json::{Value, json};
use std::io::Write;

#[track_caller]
fn assert_fails(answer: Result<Value, (i32, String)>, code: ErrorCode) {
    assert_eq!(answer.unwrap_err().0, code as i32);
}

fn exit(mut editor: Editor) -> Option<i32> {
    editor.notify("exit", Value::Null);
    editor.server.wait().unwrap().code()
}

#[test]
fn requests_come_between_initialize_and_shutdown() {
    let mut editor = Editor::start(&["--stdio"], &[]);
    assert_fails(editor.request("shutdown", Value::Null), ErrorCode::ServerNotInitialized);
    let mut editor = editor.initialized();
    assert_fails(editor.request("initialize", json!({})), ErrorCode::InvalidRequest);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_fails(editor.request("textDocument/hover", json!({})), ErrorCode::InvalidRequest);
    assert_eq!(exit(editor), Some(0));
}

#[test]
fn it_ends_with_a_failure_if_it_was_not_shut_down() {
    assert_eq!(exit(Editor::with(&[])), Some(1));
    assert_eq!(Editor::with(&[]).folder.splc("lsp").status, 1);
}

#[test]
fn it_outlives_bad_messages() {
    let mut editor = Editor::on("a.spl", "var §x = 1;");
    assert_fails(editor.request("textDocument/unheardOf", json!({})), ErrorCode::MethodNotFound);
    assert_fails(editor.ask("hover", json!({ "position": -1 })), ErrorCode::InvalidParams);
    let elsewhere = json!({ "textDocument": { "uri": editor.uri("closed.spl") } });
    assert_fails(editor.ask("hover", elsewhere), ErrorCode::InvalidParams);
    let far = json!({ "position": { "line": u32::MAX, "character": u32::MAX } });
    assert_eq!(editor.ask("hover", far), Ok(Value::Null));
    editor.notify("textDocument/didChange", json!([1]));
    editor.close("closed.spl");
    editor.input.write_all(b"Content-Length: 3\r\n\r\n{\xff}Content-Length: 1\r\n\r\n{").unwrap();
    assert_eq!(editor.ask("hover", json!({})).unwrap()["contents"]["value"], "x :: Int");
}

#[test]
fn a_change_may_be_to_a_part_of_the_text() {
    let mut editor = Editor::on("a.spl", "var §x = /* 😀 */ 1;");
    let [start, end] = [17, 18].map(|column| json!({ "line": 0, "character": column }));
    let change = json!({ "range": { "start": start, "end": end }, "text": "\r\n'a'" });
    let document = json!({ "uri": editor.uri("a.spl"), "version": 2 });
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": [change] }),
    );
    assert_eq!(editor.ask("hover", json!({})).unwrap()["contents"]["value"], "x :: Char");
}

#[test]
fn deep_nesting_overflows_no_stack() {
    const DEPTH: usize = 20_000;
    let nested = |open: &str| format!("{}§x{}", open.repeat(DEPTH), ")".repeat(DEPTH));
    for (name, text) in [
        ("a.spl", format!("var x = 1; var y = {};", nested("-("))),
        ("a.spiral", format!("(program (var x 1) {})", nested("(begin "))),
        ("a.l0", format!("define x = 1 {}", nested("x("))),
    ] {
        assert!(!Editor::on(name, &text).ask("definition", json!({})).unwrap().is_null(), "{name}");
    }
}

#[test]
fn a_document_need_not_be_a_file() {
    let mut editor = Editor::with(&[]);
    let uri = "untitled:Untitled-1";
    let document =
        json!({ "uri": uri, "languageId": "lang0", "version": 1, "text": "define x = y" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(editor.diagnostics(uri)[0]["message"], "`y` is not defined");
}

#[test]
fn every_request_has_an_answer_while_an_example_is_typed() {
    const STOPS: usize = 6;
    let mut editor = Editor::with(&[]);
    for path in files_in("examples", &["spl", "splb", "spiral", "l0"]) {
        let text = std::fs::read_to_string(&path).unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        for stop in 0..=STOPS {
            editor.write(
                name,
                &format!("{}§", &text[..text.floor_char_boundary(text.len() * stop / STOPS)]),
            );
            for method in ["definition", "formatting"] {
                editor
                    .ask(method, json!({ "options": { "tabSize": 4, "insertSpaces": true } }))
                    .unwrap();
            }
            let diagnostics = editor.diagnostics(name);
            assert!(diagnostics.iter().all(|it| it["source"] == "splc"), "{diagnostics:?}");
        }
    }
}
