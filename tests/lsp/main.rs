//! `splc lsp`, as an editor sees it. `.ci/editor` also tries it with a real one.

mod definitions;
mod diagnostics;
mod editor;
mod formatting;
mod protocol;
mod renaming;
mod types;

#[expect(dead_code, reason = "the main tests use the rest")]
#[path = "../support/mod.rs"]
mod support;
