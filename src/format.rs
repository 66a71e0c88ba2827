//! Source text in its standard layout.

use crate::{Compiler, Language, Sources, read, syntax};
use nanopass::{AnyIr, Diagnostic, Diagnostics, FileId, Observer, Pass};
use splc_irs::spl::inferred;
use splc_passes::Options;
use std::time::Duration;

/// The text of `file`, formatted. Comments and meaning stay as they are, and formatting the result
/// changes nothing. It fails only on a syntax error.
pub fn format(language: Language, file: FileId, sources: &Sources) -> Result<String, Diagnostics> {
    nanopass::with_deep_stack(|| syntax::format(language, file, &sources[file]))
}

/// As [`format()`], with the types that inference finds written in wherever the language has a
/// way to. It fails on any error in the program.
pub fn format_with_types(
    language: Language,
    file: FileId,
    sources: &mut Sources,
) -> Result<String, Diagnostics> {
    let (Some(dialect), Some(typed)) = (syntax::dialect(language), infer(language, file, sources)?)
    else {
        return format(language, file, sources);
    };
    let text =
        nanopass::with_deep_stack(|| syntax::with_types(dialect, file, &sources[file], &typed))?;
    let annotated = sources.add(sources[file].path().to_owned(), text);
    infer(language, annotated, sources).map_err(|mut errors| {
        errors.0.insert(0, Diagnostic::bug("the inferred types do not compile"));
        errors
    })?;
    format(language, annotated, sources)
}

/// Checks the program, and gives it as it is straight after type inference, if there is any.
fn infer(
    language: Language,
    file: FileId,
    sources: &mut Sources,
) -> Result<Option<inferred::Program>, Diagnostics> {
    struct FirstTyped(Option<inferred::Program>);

    impl Observer for FirstTyped {
        fn after(&mut self, _: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
            self.0 = self.0.take().or_else(|| program.downcast_ref().cloned());
            Ok(())
        }
    }

    let mut typed = FirstTyped(None);
    let checked = Compiler::checker(language, Options::default())
        .compile(read(language, file, sources)?, &mut typed);
    checked.map(|_| typed.0).map_err(|failure| failure.diagnostics)
}
