//! Compiles the parts of `stdlib/` that passes link in, such as the collectors.

use crate::{Compiler, Language, Sources, read};
use nanopass::{AnyIr, Diagnostic, Diagnostics, Ir, IrKind, Pass, Pipeline, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::middle::core::{self, Expr, ExprForm, VisitMut, walk_expr_mut};
use splc_irs::{Author, ENTRY, ssa};
use splc_passes::{Level, Options, middle, optimise};
use std::cell::RefCell;
use std::thread::LocalKey;

type Request = (&'static str, Vec<Symbol>);
type Cache<Program> = RefCell<FxHashMap<Request, Program>>;

// Tests and `verify` compile many programs in one process.
thread_local! {
    static LOWERED: Cache<core::Program> = RefCell::default();
    static COMPILED: Cache<ssa::Program> = RefCell::default();
}

/// See [`splc_passes::Runtime::compile`].
pub fn compile(file: &'static str, exports: &[&str], ir: IrKind) -> Result<AnyIr, Diagnostics> {
    match ir == IrKind::of::<core::Program>() {
        true => lowered(file, exports).map(AnyIr::new),
        false => optimised(file, exports).map(AnyIr::new),
    }
}

fn lowered(file: &'static str, exports: &[&str]) -> Result<core::Program, Diagnostics> {
    cached(&LOWERED, file, exports, |sources| {
        let id = sources.add_library(file).ok_or_else(|| Diagnostic::bug("it does not exist"))?;
        let library = run(Language::Spl.front_end(), read(Language::Spl, id, sources)?)?;
        Ok(part_of(library, exports))
    })
}

fn optimised(file: &'static str, exports: &[&str]) -> Result<ssa::Program, Diagnostics> {
    cached(&COMPILED, file, exports, |_| {
        let passes = [middle::pipeline(), optimise::pipeline(Level::O2)].concat();
        run(passes, AnyIr::new(lowered(file, exports)?))
    })
}

fn cached<Program: Clone>(
    cache: &'static LocalKey<Cache<Program>>,
    file: &'static str,
    exports: &[&str],
    make: impl FnOnce(&mut Sources) -> Result<Program, Diagnostics>,
) -> Result<Program, Diagnostics> {
    let request = (file, exports.iter().map(|&name| Symbol::new(name)).collect());
    if let Some(program) = cache.with_borrow(|made| made.get(&request).cloned()) {
        return Ok(program);
    }
    let mut sources = Sources::default();
    let program = make(&mut sources).map_err(|diagnostics| {
        let details: String =
            diagnostics.0.iter().map(|each| crate::render(each, &sources, false)).collect();
        Diagnostic::bug(format!("stdlib/{file} does not compile")).with_note(details)
    })?;
    cache.with_borrow_mut(|made| made.insert(request, program.clone()));
    Ok(program)
}

/// The run-time must be small enough for the Java machine, whatever the program's own options.
fn run<Program: Ir>(passes: Vec<Pass>, program: AnyIr) -> Result<Program, Diagnostics> {
    let mut options = Options::default();
    options.memory = Options::JAVA_MEMORY;
    let result = Compiler::of(Pipeline::new(passes), options).compile(program, &mut ());
    Ok(result.map_err(|failure| failure.diagnostics)?.downcast()?)
}

fn part_of(mut library: core::Program, exports: &[&str]) -> core::Program {
    library.statics.exports = exports.iter().map(|&name| Symbol::new(name)).collect();
    let (mut kept, mut pending) = (FxHashSet::default(), Mentions(library.statics.exports.clone()));
    while let Some(name) = pending.0.pop() {
        let function = library.functions.iter_mut().find(|function| function.name == name);
        if let (true, Some(function)) = (kept.insert(name), function) {
            (function.author, function.span) = (Author::Library, Span::NONE);
            pending.visit_expr(&mut function.body);
        }
    }
    library.functions.retain(|function| kept.contains(&function.name));
    let start = core::Function::new(ENTRY.into(), Author::Library, Vec::new(), Expr::word(0));
    library.functions.push(start);
    library
}

/// Gathers addresses. It also clears the spans, which point into sources that the program's own
/// compilation does not have.
struct Mentions(Vec<Symbol>);

impl VisitMut for Mentions {
    fn visit_expr(&mut self, expr: &mut Expr) {
        expr.span = Span::NONE;
        if let ExprForm::Address { name } = *expr.form {
            self.0.push(name);
        }
        walk_expr_mut(self, expr);
    }
}
