use super::components::components;
use indexmap::IndexSet;
use nanopass::{Diagnostic, Span, Symbol, pass};
use rustc_hash::FxBuildHasher;
use splc_irs::spl::inferred::*;

/// Puts each global after those that its initialiser uses, directly or through functions.
///
/// Apart from that they stay in source order. A cycle is an error.
#[pass]
pub fn order_globals(program: &mut Program) {
    if program.globals.is_empty() {
        return;
    }
    let Program { globals, functions, errors, .. } = program;
    let names = globals.iter().map(|global| global.name);
    let names: Names = names.chain(functions.iter().map(|function| function.name)).collect();
    let mut uses = Vec::new();
    uses.extend(globals.iter().map(|global| Uses::of(&names, |it| it.visit_global(global))));
    uses.extend(functions.iter().map(|each| Uses::of(&names, |it| it.visit_function(each))));

    let edges = uses.iter().map(|row| row.iter().map(|&(used, _)| used).collect());
    let mut unordered: Vec<_> = globals.drain(..).map(Some).collect();
    for component in components(edges.collect()) {
        let first = component[0];
        let in_cycle = |&&(used, _): &&(usize, Span)| component.binary_search(&used).is_ok();
        if let (Some(Some(global)), Some(&(used, span))) =
            (unordered.get(first), uses[first].iter().find(in_cycle))
        {
            errors.push(cycle(global, names[used], span).into());
        }
        globals.extend(component.iter().filter_map(|&member| unordered.get_mut(member)?.take()));
    }
}

fn cycle(global: &Global, used: Symbol, span: Span) -> Diagnostic {
    let name = global.name;
    let remark = match used == name {
        true => format!("`{name}` has no value yet"),
        false => format!("`{used}` in turn depends on `{name}`"),
    };
    Diagnostic::error(global.span, format!("the value of `{name}` depends on itself"))
        .with_label(span, remark)
}

type Names = IndexSet<Symbol, FxBuildHasher>;

struct Uses<'a> {
    names: &'a Names,
    found: Vec<(usize, Span)>,
}

impl Uses<'_> {
    fn of(names: &Names, visit: impl FnOnce(&mut Uses)) -> Vec<(usize, Span)> {
        let mut uses = Uses { names, found: Vec::new() };
        visit(&mut uses);
        uses.found
    }

    fn add(&mut self, name: &Symbol, span: Span) {
        self.found.extend(self.names.get_index_of(name).map(|used| (used, span)));
    }
}

impl Visit<'_> for Uses<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::ReadGlobal { name } | ExprForm::Reference { name, .. } => {
                self.add(name, expr.span)
            }
            _ => walk_expr(self, expr),
        }
    }

    fn visit_place(&mut self, place: &Place) {
        match &*place.form {
            PlaceForm::GlobalPlace { name } => self.add(name, place.span),
            _ => walk_place(self, place),
        }
    }
}
