//! Spiral's front end and library. Most of their cases are in `tests/cases/spiral`.

mod command;
mod compiled;
mod diagnostics;
mod externs;
mod generated;
mod library;
mod limits;

use nanopass::{AnyIr, Diagnostics, Input, Outcome, Pipeline, with_deep_stack};
use splc::{Compiler, Language, Sources};
use splc_passes::Options;

/// Spiral's own passes, which end in `dynamic`.
fn front_end() -> Compiler {
    Compiler::of(Pipeline::new(splc_passes::spiral::pipeline()), Options::default())
}

/// Takes the first file of `sources` to `dynamic`.
fn lower(sources: &mut Sources) -> Result<AnyIr, Diagnostics> {
    let program = splc::read(Language::Spiral, nanopass::FileId(0), sources)?;
    front_end().compile(program, &mut ()).map_err(|failure| failure.diagnostics)
}

fn sources_of(text: &str) -> Sources {
    let mut sources = Sources::default();
    sources.add("a.spiral", text);
    sources
}

/// What a valid program does, going by the interpreter of `dynamic`.
fn interpret(text: &str) -> Outcome {
    with_deep_stack(|| {
        let program = lower(&mut sources_of(text)).unwrap_or_else(|errors| panic!("{errors}"));
        program.run(&Input::with_budget(100_000_000)).unwrap()
    })
}
