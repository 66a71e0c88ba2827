use crate::shared::reachable;
use nanopass::{Node, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::Author;
use splc_irs::middle::core::{Expr, ExprForm, Function, Program};
use splc_irs::spl::names::{LIBRARY_PREFIX, MAIN};

/// Drops the parts of the library that the program does not reach.
///
/// A program without `main` may itself be a library, so it keeps all that has a name in the source.
#[pass]
pub(super) fn drop_unused_library(program: &mut Program) {
    let functions: FxHashMap<Symbol, &Function> =
        program.functions.iter().map(|function| (function.name, function)).collect();
    let is_library = !functions.contains_key(&MAIN.into());
    let roots = program.functions.iter().filter(|function| {
        function.author == Author::User
            || is_library && !function.name.as_str().starts_with(LIBRARY_PREFIX)
    });
    let used = reachable(roots.map(|function| function.name), |name, next| {
        let Some(function) = functions.get(&name) else { return };
        function.walk(|expr: &Expr| {
            if let ExprForm::Address { name } = *expr.form {
                next.push(name);
            }
        });
    });
    program.functions.retain(|function| used.contains(&function.name));
}
