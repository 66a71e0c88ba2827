//! The framework, used as a compiler writer would.

mod languages;
mod pipelines;
mod text;
mod translations;

/// Mistakes in a language or a pass are compile errors that point at the user's code.
/// `TRYBUILD=overwrite cargo test -p nanopass-framework` refreshes the expected messages.
#[test]
fn mistakes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/rejected/*.rs");
}
