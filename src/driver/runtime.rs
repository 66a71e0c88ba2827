//! Reads the parts of `stdlib/` that passes link in, such as the collectors.

use crate::{Language, Sources, read, render};
use nanopass::{AnyIr, Context, Diagnostic, Diagnostics, IrKind};
use splc_passes::{Library, Runtime};

/// The collector of the SPL family, and then what Spiral and lang0 need.
pub(super) const ALL_FILES: &[&str] =
    &["collector.spl", "dynamic/blocks.spl", "dynamic/collector.spl"];

// Tests and `verify` compile many programs in one process.
thread_local!(static LIBRARY: Library = Library::new(Runtime { compile }));

/// The files that a program in `language` may need.
pub(super) fn files(language: Language) -> &'static [&'static str] {
    if language.is_dynamic() { &ALL_FILES[1..] } else { &ALL_FILES[..1] }
}

/// A context with a [`Library`] of at least these files.
pub(super) fn context(files: &[&'static str]) -> Context {
    // A file that cannot be read is reported, through the `Runtime`, if a pass comes to need it.
    files.iter().for_each(|file| _ = load(file));
    LIBRARY.with(|library| Context::default().with(library.runtime()).with(library.clone()))
}

/// See [`Runtime::compile`].
fn compile(file: &'static str, exports: &[&str], ir: IrKind) -> Result<AnyIr, Diagnostics> {
    load(file)?;
    LIBRARY.with(|library| library.compile(file, exports, ir))
}

fn load(file: &'static str) -> Result<(), Diagnostics> {
    if LIBRARY.with(|library| library.has(file)) {
        return Ok(());
    }
    let failure = || Diagnostic::bug(format!("stdlib/{file} cannot be read"));
    let mut sources = Sources::default();
    let id = sources.add_library(file).ok_or_else(failure)?;
    let source = read(Language::Spl, id, &mut sources).map_err(|errors| {
        let details = errors.0.iter().map(|error| render(error, &sources, false));
        failure().with_note(details.collect::<String>())
    })?;
    LIBRARY.with(|library| library.add(file, source));
    Ok(())
}
