//! `splc lsp`: the compiler as a language server. This file speaks the protocol.
//!
//! The server keeps only the texts of the open documents. Every answer comes from a new run of the
//! front end over those, so none can be out of date.

mod diagnostics;
mod names;
mod positions;
mod rename;
mod requests;
mod uris;
mod workspace;

use crate::workbench::Splc;
use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request;
use lsp_types::{LogMessageParams, MessageType, PublishDiagnosticsParams};
use nanopass_workbench::cli::{Failure, Status};
use serde_json::{Value, json};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver};
use workspace::Workspace;

/// Answers an editor on standard input and output, until it says to exit.
pub(crate) fn serve(splc: &Splc) -> Result<(), Failure> {
    let messages = listen().map_err(|error| Failure::usage(format!("no thread: {error}")))?;
    let mut server = Server { workspace: Workspace::new(splc), phase: Phase::Starting };
    server.run(&messages).map_err(Failure::output)?;
    match server.phase {
        Phase::ShutDown => Ok(()),
        // The protocol asks for the status 1.
        _ => Err(Failure::silent(Status::Rejected)),
    }
}

/// Reads messages on a thread of their own, so that the server can tell whether more are waiting.
///
/// Unlike `lsp_server::Connection`, this goes on after a message that is malformed.
fn listen() -> io::Result<Receiver<io::Result<Message>>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let can_go_on = |message: &io::Result<_>| {
            message.as_ref().err().is_none_or(|error| error.kind() == io::ErrorKind::InvalidData)
        };
        let messages = std::iter::from_fn(|| Message::read(&mut io::stdin().lock()).transpose());
        _ = messages.take_while(can_go_on).try_for_each(|message| sender.send(message));
    })?;
    Ok(receiver)
}

struct Server<'a> {
    workspace: Workspace<'a>,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// The result of a request, or the reason why there is none.
type Answer<T> = Result<T, ResponseError>;

impl Server<'_> {
    fn run(&mut self, messages: &Receiver<io::Result<Message>>) -> io::Result<()> {
        while let Ok(first) = messages.recv() {
            // Of a burst of keystrokes, only the last needs to be checked.
            for message in std::iter::once(first).chain(messages.try_iter()) {
                match message {
                    Ok(Message::Notification(it)) if it.method == notification::Exit::METHOD => {
                        return Ok(());
                    }
                    Ok(Message::Notification(notification)) => self.take_note(notification)?,
                    Ok(Message::Request(request)) => self.respond(request)?,
                    Ok(Message::Response(_)) => {}
                    Err(error) => log(error)?,
                }
            }
            self.publish_diagnostics()?;
        }
        Ok(())
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        use notification::*;
        use serde_json::from_value;
        let workspace = &mut self.workspace;
        let noted = match method.as_str() {
            _ if self.phase != Phase::Serving => Ok(()),
            DidOpenTextDocument::METHOD => from_value(params).map(|it| workspace.open(it)),
            DidChangeTextDocument::METHOD => from_value(params).map(|it| workspace.change(it)),
            DidCloseTextDocument::METHOD => from_value(params).map(|it| workspace.close(it)),
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                workspace.check_all_again();
                Ok(())
            }
            _ => Ok(()),
        };
        noted.or_else(|error| log(format!("{method}: {error}")))
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.publish_diagnostics()?;
        let response = match guarded(|| self.answer(&method, params)).flatten() {
            Ok(result) => Response::new_ok(id, result),
            Err(error) => Response { id, result: None, error: Some(error) },
        };
        send(response)
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer<Value> {
        use request::*;
        match (self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                Ok(introduction())
            }
            (Phase::Starting, _) => {
                Err(failure(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) | (_, Initialize::METHOD) => {
                Err(failure(ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, GotoDefinition::METHOD) => {
                self.call::<GotoDefinition>(requests::definition, params)
            }
            (_, References::METHOD) => self.call::<References>(requests::references, params),
            (_, HoverRequest::METHOD) => self.call::<HoverRequest>(requests::hover, params),
            (_, InlayHintRequest::METHOD) => {
                self.call::<InlayHintRequest>(requests::inlay_hints, params)
            }
            (_, Formatting::METHOD) => self.call::<Formatting>(requests::format, params),
            (_, PrepareRenameRequest::METHOD) => {
                self.call::<PrepareRenameRequest>(rename::prepare, params)
            }
            (_, Rename::METHOD) => self.call::<Rename>(rename::rename, params),
            _ => Err(failure(ErrorCode::MethodNotFound, format!("splc has no `{method}`"))),
        }
    }

    fn call<R: request::Request>(
        &self,
        handler: fn(&Workspace, R::Params) -> Answer<R::Result>,
        params: Value,
    ) -> Answer<Value> {
        let params =
            serde_json::from_value(params).map_err(|it| failure(ErrorCode::InvalidParams, it))?;
        Ok(json!(handler(&self.workspace, params)?))
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        let publish = |params: PublishDiagnosticsParams| {
            send(Notification::new(notification::PublishDiagnostics::METHOD.to_owned(), params))
        };
        for uri in self.workspace.take_closed() {
            publish(PublishDiagnosticsParams::new(uri, Vec::new(), None))?;
        }
        while let Some((uri, version)) = self.workspace.take_unchecked() {
            let diagnostics = guarded(|| diagnostics::of(&mut self.workspace, &uri)).flatten();
            let diagnostics = diagnostics.unwrap_or_else(|error| {
                vec![lsp_types::Diagnostic::new_simple(Default::default(), error.message)]
            });
            publish(PublishDiagnosticsParams::new(uri, diagnostics, Some(version)))?;
        }
        Ok(())
    }
}

/// The answer to `initialize`.
fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "splc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": lsp_types::PositionEncodingKind::UTF16,
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::FULL,
                "save": true,
            },
            "definitionProvider": true,
            "referencesProvider": true,
            "hoverProvider": true,
            "inlayHintProvider": true,
            "documentFormattingProvider": true,
            "renameProvider": { "prepareProvider": true },
        },
    })
}

/// Turns a panic into an error, so that a bug in the compiler costs the user only one answer.
fn guarded<T>(work: impl FnOnce() -> T) -> Answer<T> {
    let message = "splc has a bug, and has written the details to its standard error";
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| failure(ErrorCode::InternalError, message))
}

fn failure(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

fn log(problem: impl ToString) -> io::Result<()> {
    let params = LogMessageParams { typ: MessageType::ERROR, message: problem.to_string() };
    send(Notification::new(notification::LogMessage::METHOD.to_owned(), params))
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_an_internal_error() {
        let error = super::guarded(|| panic!("on purpose")).unwrap_err();
        assert_eq!(error.code, lsp_server::ErrorCode::InternalError as i32);
    }
}
