//! The run-time: source code in `stdlib/` that passes link in, such as the collectors.

use crate::shared::reachable;
use crate::{Level, Options, Warnings, middle, optimise, spl};
use nanopass::{AnyIr, Context, Diagnostic, Diagnostics, Ir, IrKind, Pass, Pipeline, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::middle::core::{self, Expr, ExprForm, VisitMut, walk_expr_mut};
use splc_irs::{Author, ENTRY};
use std::cell::RefCell;
use std::ptr::fn_addr_eq;
use std::rc::Rc;

/// The files of the run-time as the reader gave them, and what has been compiled of them so far.
///
/// The driver reads the files beforehand, and passes compile the parts that they need. Clones share
/// all of it.
#[derive(Clone)]
pub struct Library {
    sources: Rc<RefCell<FxHashMap<&'static str, AnyIr>>>,
    parts: Rc<RefCell<FxHashMap<Part, AnyIr>>>,
    runtime: Runtime,
}

#[derive(PartialEq, Eq, Hash)]
struct Part {
    file: &'static str,
    exports: Vec<Symbol>,
    is_optimised: bool,
}

/// A [`Library`] in the form of a function.
///
/// Put one of your own in the context to replace the run-time. Passes then call that instead.
#[derive(Clone, Copy)]
pub struct Runtime {
    /// Takes a file of `stdlib/` to `core` or to optimised `ssa`, keeping only what the named
    /// functions need. It has no spans, and its `$start` does nothing, so its globals start as zero.
    pub compile: fn(file: &'static str, exports: &[&str], IrKind) -> Result<AnyIr, Diagnostics>,
}

/// Compiles part of the run-time for a pass, as [`Runtime::compile`] describes.
pub(crate) fn compile_part<Program: Ir>(
    context: &Context,
    file: &'static str,
    exports: &[&str],
) -> Result<Program, Diagnostics> {
    let ir = IrKind::of::<Program>();
    let part = match context.get::<Library>() {
        Ok(library) if library.has(file) && !is_replaced(context) => {
            library.compile(file, exports, ir)
        }
        _ => (context.get::<Runtime>()?.compile)(file, exports, ir),
    };
    Ok(part?.downcast()?)
}

/// Whether the context has a [`Runtime`] that is not its [`Library`].
pub(crate) fn is_replaced(context: &Context) -> bool {
    let own = context.get::<Library>().map(Library::runtime);
    let is_own = |runtime: &Runtime| own.is_ok_and(|own| fn_addr_eq(runtime.compile, own.compile));
    context.get::<Runtime>().is_ok_and(|runtime| !is_own(runtime))
}

impl Library {
    /// A library with no files yet, for which `runtime` gives the same answers.
    pub fn new(runtime: Runtime) -> Library {
        Library { sources: Rc::default(), parts: Rc::default(), runtime }
    }

    /// This library as a function. Any other [`Runtime`] in a context takes its place.
    pub fn runtime(&self) -> Runtime {
        self.runtime
    }

    /// Adds `file`, given as what the reader of SPL makes of it, unless it is there already.
    pub fn add(&self, file: &'static str, source: AnyIr) {
        self.sources.borrow_mut().entry(file).or_insert(source);
    }

    /// Whether `file` has been added.
    pub fn has(&self, file: &str) -> bool {
        self.sources.borrow().contains_key(file)
    }

    /// See [`Runtime::compile`].
    pub fn compile(
        &self,
        file: &'static str,
        exports: &[&str],
        ir: IrKind,
    ) -> Result<AnyIr, Diagnostics> {
        let is_optimised = ir != IrKind::of::<core::Program>();
        let symbols = exports.iter().map(|&name| Symbol::new(name)).collect();
        let part = Part { file, exports: symbols, is_optimised };
        if let Some(program) = self.parts.borrow().get(&part) {
            return Ok(program.clone());
        }
        let program = self.make(&part).map_err(|errors| {
            Diagnostic::bug(format!("stdlib/{file} does not compile")).with_note(errors.to_string())
        })?;
        self.parts.borrow_mut().insert(part, program.clone());
        Ok(program)
    }

    fn make(&self, part: &Part) -> Result<AnyIr, Diagnostics> {
        let source = self.sources.borrow().get(part.file).cloned();
        let source = source.ok_or_else(|| Diagnostic::bug("it is not in the library"))?;
        let lowered = AnyIr::new(part_of(run(spl::pipeline(), source)?.downcast()?, &part.exports));
        match part.is_optimised {
            true => run([middle::pipeline(), optimise::pipeline(Level::O2)].concat(), lowered),
            false => Ok(lowered),
        }
    }
}

/// The run-time must be small enough for the Java machine, whatever the program's own options.
fn run(passes: Vec<Pass>, program: AnyIr) -> Result<AnyIr, Diagnostics> {
    let context = Context::default()
        .with(Options { memory: Options::JAVA_MEMORY, ..Options::default() })
        .with(Warnings::default())
        .with(optimise::Rules::default());
    Pipeline::new(passes).run(program, &context, &mut ()).map_err(|failure| failure.diagnostics)
}

fn part_of(mut library: core::Program, exports: &[Symbol]) -> core::Program {
    library.statics.exports = exports.to_vec();
    let kept = reachable(exports.iter().copied(), |name, next| {
        if let Some(function) = library.functions.iter_mut().find(|it| it.name == name) {
            (function.author, function.span) = (Author::Library, Span::NONE);
            Mentions(next).visit_expr(&mut function.body);
        }
    });
    library.functions.retain(|function| kept.contains(&function.name));
    let start = core::Function::new(ENTRY.into(), Author::Library, Vec::new(), Expr::word(0));
    library.functions.push(start);
    library
}

/// Gathers addresses. It also clears the spans, which point into sources that the program's own
/// compilation does not have.
struct Mentions<'a>(&'a mut Vec<Symbol>);

impl VisitMut for Mentions<'_> {
    fn visit_expr(&mut self, expr: &mut Expr) {
        expr.span = Span::NONE;
        if let ExprForm::Address { name } = *expr.form {
            self.0.push(name);
        }
        walk_expr_mut(self, expr);
    }
}
