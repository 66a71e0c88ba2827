//! Diagnostics as people read them, with the source lines that they point at.

use crate::Sources;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use nanopass::{Diagnostic, Severity};

/// The text of `diagnostic`, ending in a newline.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Warning => Level::WARNING,
        Severity::Bug => Level::ERROR.with_name("internal error"),
        _ => Level::ERROR,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));

    let labels: Vec<_> = diagnostic.labels.iter().enumerate().collect();
    for in_one_file in labels.chunk_by(|(_, one), (_, other)| one.span.file == other.span.file) {
        let Some(source) = sources.get(in_one_file[0].1.span.file) else { continue };
        // A plug-in can make up any span.
        let valid =
            in_one_file.iter().filter(|(_, label)| source.text().get(label.span.bytes()).is_some());
        let annotations = valid.map(|&(index, label)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(label.span.bytes())
                .label(Some(&*label.message).filter(|text| !text.is_empty()))
        });
        let snippet = Snippet::source(source.text()).path(source.path().to_string_lossy());
        group = group.element(snippet.annotations(annotations));
    }
    group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)));

    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}
