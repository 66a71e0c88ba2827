//! Diagnostics as an editor needs them.

use nanopass::{Diagnostic, FileId, Label, Severity};
use nanopass_workbench::{Sources, render};
use serde::Serialize;

/// The text in the editor is the first file of every job.
pub(super) const EDITED_FILE: FileId = FileId(0);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Message {
    is_warning: bool,
    /// All of it, as the command line prints it.
    text: String,
    marks: Vec<Mark>,
}

/// A part of the edited file to underline. JavaScript counts in units of UTF-16.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Mark {
    from: usize,
    to: usize,
    is_main: bool,
    remark: String,
}

impl Message {
    pub(super) fn of(diagnostic: &Diagnostic, sources: &Sources) -> Message {
        let mark = |(position, Label { span, message, .. }): (usize, &Label)| {
            let source = sources.get(span.file).filter(|_| span.file.original() == EDITED_FILE)?;
            let units = |end| Some(source.text().get(..end)?.encode_utf16().count());
            let is_main = position == 0;
            let lines = is_main.then_some(&diagnostic.message).into_iter().chain([message]);
            let lines: Vec<_> = lines.map(String::as_str).filter(|it| !it.is_empty()).collect();
            let (from, to) = (units(span.bytes().start)?, units(span.bytes().end)?);
            Some(Mark { from, to, is_main, remark: lines.join("\n") })
        };
        Message {
            is_warning: diagnostic.severity == Severity::Warning,
            text: render(diagnostic, sources, false),
            marks: diagnostic.labels.iter().enumerate().filter_map(mark).collect(),
        }
    }
}
