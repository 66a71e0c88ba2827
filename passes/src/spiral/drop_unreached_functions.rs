use crate::shared::reachable;
use nanopass::{Contains, Name, Node, pass};
use rustc_hash::FxHashMap;
use splc_irs::Author;
use splc_irs::spiral::linked::{Expr, ExprForm, Program, StatementForm};

/// Drops the library's functions that the program does not reach, before they cost any more time.
///
/// Variables stay, since making their values may have an effect.
#[pass]
pub(super) fn drop_unreached_functions(program: &mut Program) {
    let (mut library, mut roots) = (FxHashMap::default(), Vec::new());
    for statement in &program.body {
        match &*statement.form {
            StatementForm::Group { functions }
                if functions.iter().all(|it| it.author == Author::Library) =>
            {
                library.extend(functions.iter().map(|function| (function.name, function)));
            }
            _ => mentions(statement, &mut roots),
        }
    }
    let used = reachable(roots, |name, next| _ = library.get(&name).map(|&it| mentions(it, next)));
    program.body.retain_mut(|statement| {
        let StatementForm::Group { functions } = &mut *statement.form else { return true };
        functions
            .retain(|function| function.author == Author::User || used.contains(&function.name));
        !functions.is_empty()
    });
}

fn mentions(code: &(impl Node + Contains<Expr>), names: &mut Vec<Name>) {
    code.walk(|expr: &Expr| {
        if let ExprForm::Variable { name } = *expr.form {
            names.push(name);
        }
    });
}
