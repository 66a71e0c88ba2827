use nanopass::{Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::dynamic::*;

/// Removes the functions that nothing reachable mentions, and the globals that it never reads.
///
/// Inlining leaves most of the library unused, so this saves every later pass its time.
#[pass]
pub fn drop_unused_globals(program: &mut Program) {
    let bodies: FxHashMap<_, _> = program.functions.iter().map(|it| (it.name, &it.body)).collect();
    let mut used = Used::default();
    used.visit_expr(&program.body);
    while let Some(name) = used.pending.pop() {
        bodies.get(&name).inspect(|body| used.visit_expr(body));
    }
    program.functions.retain(|function| used.names.contains(&function.name));
    program.globals.retain(|global| used.names.contains(global));
    DropWrites(used.names).visit_program(program);
}

#[derive(Default)]
struct Used {
    names: FxHashSet<Symbol>,
    pending: Vec<Symbol>,
}

impl Visit<'_> for Used {
    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::Global { name } if self.names.insert(name) => self.pending.push(name),
            _ => walk_expr(self, expr),
        }
    }
}

struct DropWrites(FxHashSet<Symbol>);

impl VisitMut for DropWrites {
    fn visit_expr(&mut self, expr: &mut Expr) {
        walk_expr_mut(self, expr);
        if let ExprForm::SetGlobal { name, value } = &mut *expr.form
            && !self.0.contains(name)
        {
            let value = std::mem::replace(value, Expr::boolean(false));
            *expr = Expr::block(vec![value, Expr::boolean(false)]).at(expr.span);
        }
    }
}
