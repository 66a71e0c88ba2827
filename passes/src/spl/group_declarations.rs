use super::components::components;
use indexmap::IndexSet;
use nanopass::{Symbol, pass};
use rustc_hash::FxBuildHasher;
use splc_irs::spl::grouped::{self, Group};
use splc_irs::spl::resolved::{self, Expr, ExprForm, Visit, walk_expr};

/// Groups the declarations that use each other, so that each group can be generalised in turn.
#[pass]
pub fn group_declarations(program: resolved::Program) -> grouped::Program {
    let resolved::Program { span, dialect, errors, globals, functions } = program;
    let names = globals.iter().map(|global| global.name);
    let names: Names = names.chain(functions.iter().map(|function| function.name)).collect();

    let mut uses = Uses { names: &names, edges: Vec::new() };
    for global in &globals {
        uses.edges.push(Vec::new());
        uses.visit_global(global);
    }
    for function in &functions {
        uses.edges.push(Vec::new());
        uses.visit_function(function);
    }
    let group = |members: Vec<usize>| Group::new(members.iter().map(|&each| names[each]).collect());
    let groups = components(uses.edges).into_iter().map(group).collect();
    grouped::Program { span, dialect, errors, globals, functions, groups }
}

type Names = IndexSet<Symbol, FxBuildHasher>;

/// Adds what it visits to the last row of `edges`.
struct Uses<'a> {
    names: &'a Names,
    edges: Vec<Vec<usize>>,
}

impl Visit<'_> for Uses<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprForm::ReadGlobal { name } | ExprForm::Reference { name } = &*expr.form
            && let Some(row) = self.edges.last_mut()
        {
            row.extend(self.names.get_index_of(name));
        }
        walk_expr(self, expr);
    }
}
