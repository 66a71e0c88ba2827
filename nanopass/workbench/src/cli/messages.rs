//! How diagnostics reach the user.

use super::failure::{Failure, Status};
use super::{Session, to_stderr};
use crate::{Sources, render};
use nanopass::{Diagnostic, Severity, Span};
use serde_json::{Value, json};
use std::io::{self, IsTerminal};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub(super) enum MessageFormat {
    /// With the lines of source that they point at
    #[default]
    Human,
    /// An object on each line
    Json,
}

impl Session<'_> {
    /// Reports any failure, and gives the exit status.
    pub fn conclude(&self, result: Result<(), Failure>) -> Status {
        let Err(failure) = result else { return Status::Success };
        failure.diagnostics.0.iter().for_each(|diagnostic| self.report(diagnostic));
        failure.status
    }

    /// Writes `diagnostic` to standard error, in the format that the flags ask for.
    pub fn report(&self, diagnostic: &Diagnostic) {
        report(diagnostic, &self.sources, self.flags.message_format);
    }
}

pub(super) fn report(diagnostic: &Diagnostic, sources: &Sources, format: MessageFormat) {
    let unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    to_stderr(&match format {
        MessageFormat::Human => {
            render(diagnostic, sources, io::stderr().is_terminal() && !unwanted)
        }
        MessageFormat::Json => format!("{}\n", as_json(diagnostic, sources)),
    });
}

fn as_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let labels = diagnostic.labels.iter().filter_map(|label| {
        let start = sources.locate(label.span)?;
        let end = sources.locate(Span { start: label.span.end, ..label.span })?;
        Some(json!({
            "file": start.path.to_string_lossy(),
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "message": label.message,
        }))
    });
    let main = sources.locate(diagnostic.span());
    json!({
        "severity": match diagnostic.severity {
            Severity::Warning => "warning",
            Severity::Bug => "bug",
            _ => "error",
        },
        "message": diagnostic.message,
        "file": main.map(|place| place.path.to_string_lossy()),
        "line": main.map(|place| place.line),
        "column": main.map(|place| place.column),
        "labels": labels.collect::<Vec<_>>(),
        "notes": diagnostic.notes,
    })
}
