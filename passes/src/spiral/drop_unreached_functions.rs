use nanopass::{Name, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Author;
use splc_irs::spiral::linked::{
    Expr, ExprForm, Function, Program, StatementForm, Visit, walk_expr,
};

/// Drops the library's functions that the program does not reach, before they cost any more time.
///
/// Variables stay, since making their values may have an effect.
#[pass]
pub fn drop_unreached_functions(program: &mut Program) {
    let mut unreached = FxHashMap::<Name, &Function>::default();
    let mut pending = Mentions::default();
    for statement in &program.body {
        let StatementForm::Group { functions } = &*statement.form else {
            pending.visit_statement(statement);
            continue;
        };
        for function in functions {
            match function.author {
                Author::User => pending.visit_function(function),
                Author::Library => _ = unreached.insert(function.name, function),
            }
        }
    }
    while let Some(name) = pending.0.pop() {
        if let Some(function) = unreached.remove(&name) {
            pending.visit_function(function);
        }
    }

    let unused: FxHashSet<Name> = unreached.into_keys().collect();
    program.body.retain_mut(|statement| match &mut *statement.form {
        StatementForm::Group { functions } => {
            functions.retain(|function| !unused.contains(&function.name));
            !functions.is_empty()
        }
        _ => true,
    });
}

#[derive(Default)]
struct Mentions(Vec<Name>);

impl Visit<'_> for Mentions {
    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::Variable { name } => self.0.push(name),
            _ => walk_expr(self, expr),
        }
    }
}
