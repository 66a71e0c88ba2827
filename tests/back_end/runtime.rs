//! Where passes get the run-time from.

use super::{back_end, options, parse};
use nanopass::{Context, Diagnostic, IrKind};
use splc_irs::middle::core;
use splc_passes::{Library, Runtime};

const ALLOCATING: &str = "(statics [] [] [] [])
user function $start {\nb0:\n %cell = allocate 1, 2\n return %cell\n}";

const REFUSING: Runtime = Runtime { compile: |_, _, _| Err(Diagnostic::bug("asked").into()) };

#[test]
fn passes_compile_the_library_without_calling_anyone() {
    let mut sources = splc::Sources::default();
    let file = sources.add_library("collector.spl").unwrap();
    let library = Library::new(REFUSING);
    library.add("collector.spl", splc::read(splc::Language::Spl, file, &mut sources).unwrap());
    let context = Context::default().with(options(5_000)).with(library.runtime()).with(library);
    let pipeline = nanopass::Pipeline::new(splc_passes::words::pipeline());
    let program = pipeline.run(parse(ALLOCATING), &context, &mut ()).unwrap();
    assert!(program.to_string().contains("function $gc.refill"));
}

#[test]
fn a_runtime_of_ones_own_replaces_the_library() {
    let mut compiler = back_end(options(5_000));
    compiler.context = compiler.context.with(REFUSING);
    let failure = compiler.compile(parse(ALLOCATING), &mut ()).unwrap_err();
    assert_eq!((&*failure.pass, &*failure.diagnostics.0[0].message), ("link-collector", "asked"));
}

#[test]
fn a_plug_in_can_compile_any_file_of_the_standard_library() {
    let runtime: Runtime = *back_end(options(5_000)).context.get().unwrap();
    let part = (runtime.compile)("dynamic/blocks.spl", &["compare"], IrKind::of::<core::Program>());
    let part: core::Program = part.unwrap().downcast().unwrap();
    assert!(part.functions.iter().any(|function| function.name == "compare"));
    assert!(part.functions.iter().all(|function| function.name != "append"));
}
