//! Compiles the parts of `stdlib/` that passes link in, such as the collector.

use crate::{Compiler, Language, Sources, read};
use nanopass::{AnyIr, Diagnostic, Diagnostics, Pipeline, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::middle::core;
use splc_irs::ssa::{self, Definition, Terminator};
use splc_irs::{Author, ENTRY};
use splc_passes::{Level, Options, middle, optimise};
use std::cell::RefCell;

type Request = (&'static str, Vec<Symbol>);

thread_local! {
    /// Tests and `verify` compile many programs in one process.
    static COMPILED: RefCell<FxHashMap<Request, ssa::Program>> = RefCell::default();
}

/// See [`splc_passes::Runtime::compile`].
pub fn compile(file: &'static str, exports: &[&str]) -> Result<ssa::Program, Diagnostics> {
    let request = (file, exports.iter().map(|&name| Symbol::new(name)).collect());
    if let Some(program) = COMPILED.with_borrow(|compiled| compiled.get(&request).cloned()) {
        return Ok(program);
    }
    let mut sources = Sources::default();
    let program = compile_afresh(&request, &mut sources).map_err(|diagnostics| {
        let details: String =
            diagnostics.0.iter().map(|each| crate::render(each, &sources, false)).collect();
        Diagnostic::bug(format!("stdlib/{file} does not compile")).with_note(details)
    })?;
    COMPILED.with_borrow_mut(|compiled| compiled.insert(request, program.clone()));
    Ok(program)
}

fn compile_afresh(
    (name, exports): &Request,
    sources: &mut Sources,
) -> Result<ssa::Program, Diagnostics> {
    // The run-time must be small enough for the Java machine, and is optimised at every level.
    let mut options = Options::default();
    options.memory = Options::JAVA_MEMORY;
    let run = |passes, program| {
        let compiler = Compiler::of(Pipeline::new(passes), options.clone());
        compiler.compile(program, &mut ()).map_err(|failure| failure.diagnostics)
    };

    let file = sources.add_library(name).ok_or_else(|| Diagnostic::bug("there is no such file"))?;
    let source = read(Language::Spl, file, sources)?;
    let mut library: core::Program = run(Language::Spl.front_end(), source)?.downcast()?;
    library.statics.exports.clone_from(exports);
    for function in &mut library.functions {
        function.author = Author::Library;
        if function.name == ENTRY {
            function.body = core::Expr::word(0);
        }
    }
    let passes = [middle::pipeline(), optimise::pipeline(Level::O2)].concat();
    let mut library: ssa::Program = run(passes, AnyIr::new(library))?.downcast()?;
    library.functions.values_mut().for_each(forget_spans);
    Ok(library)
}

/// The spans point into sources that the program's own compilation does not have.
fn forget_spans(function: &mut ssa::Function) {
    for definition in function.values.values_mut() {
        if let Definition::Instruction(instruction) = definition {
            instruction.span = Span::NONE;
        }
    }
    for block in function.blocks.values_mut() {
        if let Terminator::TailCall(_, span) = &mut block.terminator {
            *span = Span::NONE;
        }
    }
}
