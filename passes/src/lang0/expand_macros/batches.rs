//! The pipeline that takes macros, and the definitions that they may use, to `dynamic`.
//!
//! Expansion cannot wait for the end of the program, so it compiles a *batch* at a time: the
//! definitions that it has passed since a macro last ran. The passes are those that follow
//! `expand-macros`, but for a few that must remember earlier batches.

use crate::lang0::inline_primitives::Wrappers;
use crate::lang0::resolve_scopes::Resolver;
use crate::lang0::{complete_ifs, drop_macros, expand_list_brackets, expand_operators};
use crate::lang0::{hoist_lifts, lower_to_dynamic, sequence_lets, sort_definitions};
use indexmap::IndexSet;
use nanopass::{AnyIr, Context, Diagnostic, Ending, Observer, Pipeline, Symbol, embed, pass};
use splc_irs::dynamic;
use splc_irs::lang0::resolved::{self, Expr, ExprForm, Statement, StatementForm, Visit};
use splc_irs::lang0::{expanded, guarded, listless, macroless, sorted};
use std::cell::RefCell;
use std::rc::Rc;

/// Compiles one batch after another.
pub(super) struct BatchCompiler {
    pipeline: Pipeline,
    context: Context,
    observer: Box<dyn Observer>,
    imports: Imports,
}

/// The globals that the batch at hand uses but does not define.
type Imports = Rc<RefCell<IndexSet<Symbol>>>;

impl BatchCompiler {
    pub(super) fn new(observer: Box<dyn Observer>) -> BatchCompiler {
        let pipeline = Pipeline::new([
            hoist_lifts::HOIST_LIFTS,
            expand_operators::EXPAND_OPERATORS,
            expand_list_brackets::EXPAND_LIST_BRACKETS,
            RESOLVE_BATCH,
            drop_macros::DROP_MACROS,
            INLINE_BATCH_PRIMITIVES,
            complete_ifs::COMPLETE_IFS,
            sequence_lets::SEQUENCE_LETS,
            sort_definitions::SORT_DEFINITIONS,
            OMIT_GUARDS,
            lower_to_dynamic::LOWER_TO_DYNAMIC,
        ]);
        let imports = Imports::default();
        let context = Context::default()
            .with(RefCell::<Resolver>::default())
            .with(RefCell::<Wrappers>::default())
            .with(imports.clone());
        BatchCompiler { pipeline, context, observer, imports }
    }

    pub(super) fn compile(
        &mut self,
        batch: Vec<expanded::Statement>,
    ) -> Result<dynamic::Program, Ending> {
        let batch = AnyIr::new(expanded::Program::new(batch));
        let result = self.pipeline.run(batch, &self.context, &mut *self.observer);
        let program = result.map_err(|failure| Ending::Stuck(failure.to_string()))?;
        program.downcast().map_err(|error| Ending::Stuck(error.message))
    }

    /// Whether the last batch's definition of `global` is only a stand-in.
    pub(super) fn is_imported(&self, global: Symbol) -> bool {
        self.imports.borrow().contains(&global)
    }
}

/// Resolves names in the scope of the earlier batches.
///
/// A global from outside the batch gets the stand-in nil, so that the result is a whole program.
/// Errors are left for `resolve-scopes` to report.
#[pass]
fn resolve_batch(
    batch: listless::Program,
    resolver: &RefCell<Resolver>,
    imports: &Imports,
) -> resolved::Program {
    let mut program = resolver.borrow_mut().program(batch);
    let mut used = Globals::default();
    used.visit_program(&program);
    for statement in &program.statements {
        if let StatementForm::Define { name, .. } = *statement.form {
            used.0.swap_remove(&name);
        }
    }
    program.statements.splice(..0, used.0.iter().map(|&name| Statement::define(name, Expr::nil())));
    imports.replace(used.0);
    program
}

/// Does `inline-primitives`, for the builtins of the earlier batches too.
#[pass]
fn inline_batch_primitives(batch: &mut macroless::Program, wrappers: &RefCell<Wrappers>) {
    wrappers.borrow_mut().inline(batch);
}

/// Stands in for `guard-early-reads`. At compile time values are lazy, so no read is early.
#[pass]
fn omit_guards(batch: sorted::Program) -> Result<guarded::Program, Diagnostic> {
    embed(&batch)
}

#[derive(Default)]
struct Globals(IndexSet<Symbol>);

impl Visit<'_> for Globals {
    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::Global { name } => _ = self.0.insert(name),
            _ => resolved::walk_expr(self, expr),
        }
    }
}
