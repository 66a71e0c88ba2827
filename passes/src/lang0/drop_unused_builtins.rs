use nanopass::{Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::lang0::is_builtin;
use splc_irs::lang0::macroless::{Expr, ExprForm, Program, Statement, StatementForm};
use splc_irs::lang0::macroless::{Visit, walk_expr};

/// Drops the builtins that the program does not reach.
#[pass]
pub fn drop_unused_builtins(program: &mut Program) {
    let builtins = program.statements.iter().filter_map(|it| Some((builtin(it)?, it)));
    let mut unused = Unused(builtins.collect());
    for statement in program.statements.iter().filter(|statement| builtin(statement).is_none()) {
        unused.visit_statement(statement);
    }
    let unused: Vec<Symbol> = unused.0.into_keys().collect();
    program.statements.retain(|it| builtin(it).is_none_or(|name| !unused.contains(&name)));
}

/// The builtins that have not been reached yet.
struct Unused<'a>(FxHashMap<Symbol, &'a Statement>);

impl<'a> Visit<'a> for Unused<'a> {
    fn visit_expr(&mut self, expr: &'a Expr) {
        if let ExprForm::Global { name } = *expr.form
            && let Some(definition) = self.0.remove(&name)
        {
            self.visit_statement(definition);
        }
        walk_expr(self, expr);
    }
}

fn builtin(statement: &Statement) -> Option<Symbol> {
    match *statement.form {
        StatementForm::Define { name, .. } if is_builtin(name) => Some(name),
        _ => None,
    }
}
