//! Tests of lang0 that a case in `tests/cases/lang0` cannot express.

mod compile_time;
mod diagnostics;
mod generated;
mod limits;
mod passes;
mod tour;

use nanopass::{AnyIr, Diagnostics, Pipeline};
use splc::{Compiler, Language, Sources};

/// Takes `text` through lang0's own passes, up to the one called `last`.
fn compile_to(last: &str, text: &str) -> (Result<AnyIr, Diagnostics>, Sources) {
    let mut passes = splc_passes::lang0::pipeline();
    passes.truncate(passes.iter().position(|pass| pass.name() == last).unwrap() + 1);
    let compiler = Compiler::of(Pipeline::new(passes), Default::default());
    let mut sources = Sources::default();
    let file = sources.add("test.l0", text);
    let result = splc::read(Language::Lang0, file, &mut sources).and_then(|program| {
        compiler.compile(program, &mut ()).map_err(|failure| failure.diagnostics)
    });
    (result, sources)
}

/// A line for each error in `text`: its place, its message and its remark.
fn errors(text: &str) -> String {
    nanopass::with_deep_stack(|| {
        let (result, sources) = compile_to("resolve-scopes", text);
        let errors = result.map(drop).unwrap_err().0;
        let lines = errors.iter().map(|error| {
            let (place, remark) = (sources.locate(error.span()).unwrap(), &error.labels[0].message);
            let remark = if remark.is_empty() { String::new() } else { format!(" ({remark})") };
            format!("{}:{}: {error}{remark}\n", place.line, place.column)
        });
        lines.collect()
    })
}
