//! How diagnostics reach the user.

use super::failure::{Failure, MOST_MESSAGES, Status};
use super::{Session, dialect, to_stderr};
use crate::{Sources, render};
use nanopass::{Diagnostic, Severity, Span};
use serde_json::{Value, json};
use std::io::{self, IsTerminal};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum MessageFormat {
    /// With the lines of source that they point at
    #[default]
    Human,
    /// An object on each line
    Json,
}

impl Session<'_> {
    /// Reports the warnings and any failure, and gives the exit status.
    ///
    /// Warnings wait until now so that `--stats` comes first, and are dropped beside errors,
    /// which often cause them.
    pub(super) fn conclude(&mut self, mut result: Result<(), Failure>) -> Status {
        let (warnings, guessed) = (self.warnings.take(), self.guessed.take());
        match &mut result {
            Err(Failure { status: Status::Rejected, diagnostics }) => {
                if let (Some((language, file)), Some(last)) = (guessed, diagnostics.0.last_mut())
                    && let Some(advice) = dialect::advice(language, file, &mut self.sources)
                {
                    last.notes.push(advice);
                }
            }
            _ => warnings.iter().take(MOST_MESSAGES).for_each(|warning| self.report(warning)),
        }
        let Err(failure) = result else { return Status::Success };
        failure.diagnostics.0.iter().for_each(|diagnostic| self.report(diagnostic));
        failure.status
    }

    pub(super) fn report(&self, diagnostic: &Diagnostic) {
        report(diagnostic, &self.sources, self.arguments.message_format);
    }
}

pub fn report(diagnostic: &Diagnostic, sources: &Sources, format: MessageFormat) {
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
