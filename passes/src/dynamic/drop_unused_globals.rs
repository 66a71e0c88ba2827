use crate::shared::reachable;
use nanopass::{Node, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::dynamic::*;

/// Removes the functions that nothing reachable mentions, and the globals that it never reads.
///
/// Inlining leaves most of the library unused, so this saves every later pass its time.
#[pass]
pub(super) fn drop_unused_globals(program: &mut Program) {
    let bodies: FxHashMap<_, _> = program.functions.iter().map(|it| (it.name, &it.body)).collect();
    let mut roots = Vec::new();
    mentions(&program.body, &mut roots);
    let used = reachable(roots, |name, next| _ = bodies.get(&name).map(|it| mentions(it, next)));
    program.functions.retain(|function| used.contains(&function.name));
    program.globals.retain(|global| used.contains(global));
    program.rewrite(|expr: &mut Expr| {
        if let ExprForm::SetGlobal { name, value } = &mut *expr.form
            && !used.contains(name)
        {
            let value = std::mem::replace(value, Expr::boolean(false));
            *expr = Expr::block(vec![value, Expr::boolean(false)]);
        }
    });
}

fn mentions(code: &Expr, globals: &mut Vec<Symbol>) {
    code.walk(|expr: &Expr| {
        if let ExprForm::Global { name } = *expr.form {
            globals.push(name);
        }
    });
}
