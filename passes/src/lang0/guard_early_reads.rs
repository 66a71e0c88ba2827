//! Here `f` runs before `x` is set, so its read of `x` gets a test. That in `g` needs none:
//!
//! ```text
//! function f() x
//! f()
//! define x = 1
//! function g() x
//! g()
//! ```

use from::{Expr, ExprForm, StatementForm, VisitMut, walk_expr_mut};
use indexmap::IndexSet;
use nanopass::{Symbol, Syntax, build, pass, translate};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::dynamic::Builtin;
use splc_irs::lang0::{TRUTH, early_read, guarded as to, sorted as from};
use to::Statement;

/// Tests a flag before each read of a value whose definition may have yet to run.
///
/// Code cannot run before the first statement that mentions it, be that through other functions.
/// By then most values are set, so most reads need no test.
#[pass]
pub(super) fn guard_early_reads(mut program: from::Program) -> to::Program {
    let flagged = guard(&mut program);
    let unset: Vec<_> =
        flagged.iter().map(|&name| Statement::define(flag(name), Expr::nil())).collect();
    let mut program = SetFlags.program(program, &flagged);
    program.statements.splice(..0, unset);
    program
}

#[translate(from => to)]
impl SetFlags {
    fn program(&mut self, program: from::Program, flagged: &IndexSet<Symbol>) -> to::Program;

    #[rule(Define(name, value) if flagged.contains(name))]
    fn on_flagged(name: Symbol, value: Expr) -> Vec<Statement> {
        build!([to::Define(name, value), Assign(flag(name), Quote(TRUTH))])
    }
}

/// Adds the tests, and gives the values that need a flag.
fn guard(program: &mut from::Program) -> IndexSet<Symbol> {
    let (mut guard, mut in_order) = (Guard::default(), Vec::new());
    for statement in &mut program.statements {
        match &mut *statement.form {
            StatementForm::Function { name, body, .. } => _ = guard.unreached.insert(*name, body),
            StatementForm::Evaluate { value } => in_order.push((None, value)),
            StatementForm::Define { name, value } => {
                guard.unset.insert(*name);
                in_order.push((Some(*name), value));
            }
        }
    }
    for (defined, value) in in_order {
        guard.reached.push(value);
        while let Some(code) = guard.reached.pop() {
            guard.visit_expr(code);
        }
        defined.inspect(|name| _ = guard.unset.remove(name));
    }
    guard.flagged
}

#[derive(Default)]
struct Guard<'a> {
    /// The bodies of the functions that nothing has mentioned yet.
    unreached: FxHashMap<Symbol, &'a mut Expr>,
    /// Code that may run from this statement on, and is still to be visited.
    reached: Vec<&'a mut Expr>,
    unset: FxHashSet<Symbol>,
    flagged: IndexSet<Symbol>,
}

impl VisitMut for Guard<'_> {
    fn visit_expr(&mut self, expr: &mut Expr) {
        let ExprForm::Global { name } = *expr.form else { return walk_expr_mut(self, expr) };
        self.reached.extend(self.unreached.remove(&name));
        if self.unset.contains(&name) {
            self.flagged.insert(name);
            let fault = Expr::primitive(Builtin::Fail.into(), vec![Expr::text(early_read(name))]);
            let mut guarded = Expr::if_(Expr::global(flag(name)), Expr::global(name), fault);
            guarded.inherit_span(expr.span);
            *expr = guarded;
        }
    }
}

fn flag(name: Symbol) -> Symbol {
    format!("{name}$ready").into()
}
