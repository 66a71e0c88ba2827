use crate::shared::reachable;
use nanopass::{Node, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::lang0::is_builtin;
use splc_irs::lang0::macroless::{Expr, ExprForm, Program, Statement, StatementForm};

/// Drops the builtins that the program does not reach.
#[pass]
pub(super) fn drop_unused_builtins(program: &mut Program) {
    let builtins = program.statements.iter().filter_map(|it| Some((builtin(it)?, it)));
    let (builtins, mut roots): (FxHashMap<_, _>, _) = (builtins.collect(), Vec::new());
    let own = program.statements.iter().filter(|statement| builtin(statement).is_none());
    own.for_each(|statement| mentions(statement, &mut roots));
    let used = reachable(roots, |name, next| _ = builtins.get(&name).map(|it| mentions(it, next)));
    program.statements.retain(|it| builtin(it).is_none_or(|name| used.contains(&name)));
}

fn mentions(statement: &Statement, globals: &mut Vec<Symbol>) {
    statement.walk(|expr: &Expr| {
        if let ExprForm::Global { name } = *expr.form {
            globals.push(name);
        }
    });
}

fn builtin(statement: &Statement) -> Option<Symbol> {
    match *statement.form {
        StatementForm::Define { name, .. } if is_builtin(name) => Some(name),
        _ => None,
    }
}
