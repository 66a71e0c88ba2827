//! What the cases cannot say of the SPL family's front end: messages, limits and the shape of code.

mod code;
mod diagnostics;
mod includes;
mod limits;

use nanopass::{AnyIr, Diagnostics};
use splc::{Compiler, Language, Sources};
use splc_irs::middle::core;
use splc_passes::Options;

/// Takes `text` through the front end.
fn lower(language: Language, text: &str) -> (Result<core::Program, Diagnostics>, Sources) {
    let mut sources = Sources::default();
    let file = sources.add("test", text);
    let compile = |program: AnyIr| {
        let compiled = Compiler::checker(language, Options::default()).compile(program, &mut ());
        Ok(compiled.map_err(|failure| failure.diagnostics)?.downcast()?)
    };
    (splc::read(language, file, &mut sources).and_then(compile), sources)
}
