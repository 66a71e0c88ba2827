//! Just enough of an editor. In the texts of tests, `§` marks the cursor.

use crate::support::Folder;
use lsp_server::{Message, Notification, Request};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

pub(crate) struct Editor {
    pub folder: Folder,
    pub server: Child,
    pub input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// The open documents, by name.
    texts: HashMap<String, String>,
    /// The latest for each document, by name.
    diagnostics: HashMap<String, Vec<Value>>,
    /// Where the last `§` was.
    cursor: Value,
}

impl Editor {
    /// Starts the server with `flags`, in a folder that has `files`, and says nothing to it.
    pub(crate) fn start(flags: &[&str], files: &[(&str, &str)]) -> Editor {
        let folder = Folder::with(files);
        let mut command = Command::new(env!("CARGO_BIN_EXE_splc"));
        command.arg("lsp").args(flags).current_dir(folder.path(""));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let (texts, diagnostics, cursor) = Default::default();
        Editor { folder, server, input, output: BufReader::new(output), texts, diagnostics, cursor }
    }

    pub(crate) fn initialized(mut self) -> Editor {
        self.request("initialize", json!({ "capabilities": {} })).unwrap();
        self.notify("initialized", json!({}));
        self
    }

    /// An editor in a folder that has `files`.
    pub(crate) fn with(files: &[(&str, &str)]) -> Editor {
        Editor::start(&[], files).initialized()
    }

    /// An editor with one document, which has never been saved.
    pub(crate) fn on(name: &str, text: &str) -> Editor {
        let mut editor = Editor::with(&[]);
        editor.write(name, text);
        editor
    }

    /// Opens the document `name`, or changes it, without saving.
    pub(crate) fn write(&mut self, name: &str, text: &str) {
        self.write_as(name.rsplit('.').next().unwrap(), name, text);
    }

    pub(crate) fn write_as(&mut self, language: &str, name: &str, marked: &str) {
        let (uri, text) = (self.uri(name), marked.replace('§', ""));
        if let Some((before, _)) = marked.split_once('§') {
            let (line, last) = before.split('\n').enumerate().last().unwrap();
            let position = json!({ "line": line, "character": last.encode_utf16().count() });
            self.cursor = json!({ "textDocument": { "uri": uri }, "position": position });
        }
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        match self.texts.insert(name.to_owned(), text) {
            Some(_) => self.notify("textDocument/didChange", params),
            None => self.notify("textDocument/didOpen", params),
        }
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.to_owned(), params)).write(&mut self.input).unwrap();
    }

    /// The result, or else the code and the message of the error.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Result<Value, (i32, String)> {
        let request = Request::new(1.into(), method.to_owned(), params);
        Message::from(request).write(&mut self.input).unwrap();
        loop {
            match Message::read(&mut self.output).unwrap().expect("the server has died") {
                Message::Response(response) => {
                    let result = Ok(response.result.unwrap_or_default());
                    return response.error.map_or(result, |error| Err((error.code, error.message)));
                }
                Message::Notification(Notification { params, .. }) => {
                    if let Some(diagnostics) = params["diagnostics"].as_array() {
                        self.diagnostics.insert(self.name(&params["uri"]), diagnostics.clone());
                    }
                }
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    /// Makes the request `textDocument/METHOD` at the cursor, with the `further` parameters.
    pub(crate) fn ask(&mut self, method: &str, further: Value) -> Result<Value, (i32, String)> {
        let mut params = self.cursor.clone();
        params.as_object_mut().unwrap().extend(further.as_object().unwrap().clone());
        self.request(&format!("textDocument/{method}"), params)
    }

    /// The server publishes what is due before it answers any request.
    pub(crate) fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("$/nothing", Value::Null).unwrap_err();
        self.diagnostics[name].clone()
    }

    /// `NAME:LINE: TEXT`, with the range between `«` and `»`.
    pub(crate) fn show(&self, location: &Value) -> String {
        let (name, range) = (self.name(&location["uri"]), &location["range"]);
        let (text, line) = (self.text(&name), range["start"]["line"].as_u64().unwrap());
        let (start, end) = (offset(&text, &range["start"]), offset(&text, &range["end"]));
        let marked = format!("{}«{}»{}", &text[..start], &text[start..end], &text[end..]);
        let short =
            name.split_once("/stdlib/").map_or(name.clone(), |it| format!("stdlib/{}", it.1));
        format!("{short}:{}: {}", line + 1, marked.lines().nth(line as usize).unwrap().trim())
    }

    /// The text of `name` after `edits`, which are in order.
    pub(crate) fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.text(name);
        for edit in edits.as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|side| offset(&text, &edit["range"][side]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }

    pub(crate) fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_else(|| self.folder.read(name))
    }

    /// Escapes more than it has to, as VS Code does.
    pub(crate) fn uri(&self, name: &str) -> String {
        let path = self.folder.path(name).to_str().unwrap().replace('\\', "/");
        let escaped = utf8_percent_encode(path.trim_start_matches('/'), NON_ALPHANUMERIC);
        format!("file:///{}", escaped.to_string().replace("%2F", "/"))
    }

    /// The path of `uri`, from the folder on if it is in there.
    pub(crate) fn name(&self, uri: &Value) -> String {
        let decoded = |uri: &str| percent_decode_str(uri).decode_utf8().unwrap().into_owned();
        let (uri, scheme) =
            (decoded(uri.as_str().unwrap()), if cfg!(windows) { "file:///" } else { "file://" });
        uri.trim_start_matches(&decoded(&self.uri(""))).trim_start_matches(scheme).to_owned()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // The server may be gone already.
        _ = Message::from(Notification::new("exit".to_owned(), ())).write(&mut self.input);
        _ = self.server.wait();
    }
}

/// The byte at which `position` is. It must not lie beyond its line.
pub(crate) fn offset(text: &str, position: &Value) -> usize {
    let [line, units] = ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let before: Vec<u16> = text[start..].encode_utf16().take(units).collect();
    assert!(before.len() == units && !before.contains(&u16::from(b'\n')), "{position}");
    start + String::from_utf16(&before).unwrap().len()
}
