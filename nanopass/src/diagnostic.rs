use crate::Span;
use std::fmt;

/// A message about a program, and the places that it concerns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How bad it is, and whose fault.
    pub severity: Severity,
    /// One line that says what is wrong.
    pub message: String,
    /// The places concerned. The first is the main one.
    pub labels: Vec<Label>,
    /// Further explanation or advice.
    pub notes: Vec<String>,
}

/// How bad a [`Diagnostic`] is, and whose fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The program is accepted, but probably not what its author meant.
    Warning,
    /// The program is rejected.
    Error,
    /// The compiler, or a plug-in, is at fault.
    Bug,
}

/// A place in the source, with a remark that may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// The remark.
    pub message: String,
}

impl Diagnostic {
    /// A reason to reject the program.
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            labels: vec![Label { span, message: String::new() }],
            notes: Vec::new(),
        }
    }

    /// A doubt about a program that is accepted.
    pub fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    /// A fault in the compiler.
    pub fn bug(message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Bug, ..Diagnostic::error(Span::NONE, message) }
    }

    /// Sets the remark on the main place.
    pub fn with_remark(mut self, message: impl Into<String>) -> Diagnostic {
        if let Some(main) = self.labels.first_mut() {
            main.message = message.into();
        }
        self
    }

    /// Adds another place.
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    /// Adds a note.
    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// The main place.
    pub fn span(&self) -> Span {
        self.labels.first().map_or(Span::NONE, |label| label.span)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Everything that a failed pass has to say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    /// Adds one.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// `value` if there is nothing to report, and otherwise the report.
    pub fn or_value<T>(self, value: T) -> Result<T, Diagnostics> {
        if self.0.is_empty() { Ok(value) } else { Err(self) }
    }

    /// Whether any of them blames the compiler.
    pub fn has_bug(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.severity == Severity::Bug)
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Diagnostics {
        Diagnostics(vec![diagnostic])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<&str> = self.0.iter().map(|each| each.message.as_str()).collect();
        f.write_str(&messages.join("\n"))
    }
}

impl std::error::Error for Diagnostics {}
