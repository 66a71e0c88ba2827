//! Where the tokens of a program are.

use crate::{Language, Sources, syntax};
use nanopass::{FileId, Span};

/// The spans of the tokens of every file, in order. Comments are left out.
#[derive(Default)]
pub(super) struct Tokens(Vec<Span>);

impl Tokens {
    pub(super) fn of(language: Language, sources: &Sources) -> Tokens {
        let files = (0..).map(FileId).zip(sources.iter());
        let spans = files.flat_map(|(file, source)| {
            syntax::tokens(language, source.text()).into_iter().map(move |it| Span::new(file, it))
        });
        Tokens(spans.collect())
    }

    pub(super) fn within(&self, span: Span) -> &[Span] {
        let rest =
            &self.0[self.0.partition_point(|it| (it.file, it.start) < (span.file, span.start))..];
        &rest[..rest.partition_point(|it| it.file == span.file && it.end <= span.end)]
    }

    /// Whether `span` is that of a token.
    pub(super) fn is_one(&self, span: Span) -> bool {
        self.0.binary_search(&span).is_ok()
    }

    /// The last token before `span`.
    pub(super) fn before(&self, span: Span) -> Option<Span> {
        self.within(Span { start: 0, end: span.start, ..span }).last().copied()
    }
}
