use nanopass::{Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Author;
use splc_irs::middle::core::{Expr, ExprForm, Function, Program, Visit, walk_expr};
use splc_irs::spl::names::{LIBRARY_PREFIX, MAIN};

/// Drops the parts of the library that the program does not reach.
///
/// A program without `main` may itself be a library, so it keeps all that has a name in the source.
#[pass]
pub fn drop_unused_library(program: &mut Program) {
    let functions: FxHashMap<Symbol, &Function> =
        program.functions.iter().map(|function| (function.name, function)).collect();
    let is_library = !functions.contains_key(&MAIN.into());
    let roots = program.functions.iter().filter(|function| {
        function.author == Author::User
            || is_library && !function.name.as_str().starts_with(LIBRARY_PREFIX)
    });

    let mut pending = Mentions(roots.map(|function| function.name).collect());
    let mut used = FxHashSet::default();
    while let Some(name) = pending.0.pop() {
        if let (true, Some(function)) = (used.insert(name), functions.get(&name)) {
            pending.visit_function(function);
        }
    }
    program.functions.retain(|function| used.contains(&function.name));
}

struct Mentions(Vec<Symbol>);

impl Visit<'_> for Mentions {
    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::Address { name } => self.0.push(name),
            _ => walk_expr(self, expr),
        }
    }
}
