//! The names of lang0, as they are once the macros have been expanded.

use super::{Names, advance};
use crate::Language::Lang0;
use nanopass::{AnyIr, Node, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::lang0::{listless, resolved, source, source_name};

pub(super) fn link(program: AnyIr, names: &mut Names) -> Option<()> {
    link_macros(program.downcast_ref()?, names);
    let program: listless::Program = advance(Lang0, program)?;
    let free = link_locals(&program, names);
    link_globals(program, free, names)
}

/// Expansion leaves no trace of a macro's name, so its calls are found in the source. A name that
/// has been defined again since is still there afterwards, and is then linked anew.
fn link_macros(program: &source::Program, names: &mut Names) {
    use source::{Expr, ExprForm, IdentifierForm, Statement, StatementForm};
    let mut macros = FxHashMap::default();
    for statement in &program.statements {
        statement.walk(|statement: &Statement| {
            if let StatementForm::Macro { name, .. } = &*statement.form
                && let IdentifierForm::Word { text } = *name.form
            {
                macros.insert(text, name.span);
                names.link(Some(name.span), Some(name.span));
            }
        });
        statement.walk(|expr: &Expr| {
            if let ExprForm::Call { function, .. } = &*expr.form
                && let ExprForm::Variable { name } = *function.form
            {
                names.link(Some(function.span), macros.get(&name).copied());
            }
        });
    }
}

/// Goes by the binders of the grammar. Gives the names that are not local.
fn link_locals(program: &listless::Program, names: &mut Names) -> Vec<Symbol> {
    let scopes = program.scopes();
    let definitions: Vec<_> =
        scopes.bindings.iter().map(|it| define(it.span(), it.name.text(), names)).collect();
    for each in &scopes.uses {
        let mention = names.spelt(each.span, each.name.text().as_str());
        names.link(mention, each.binding.map(|index| definitions[index]));
    }
    scopes.free().map(|each| each.name.text()).collect()
}

/// Goes by `resolve-scopes`. That gives nothing for a program with errors, so it is shown one
/// without, which ends in invalid code that may have defined any `free` name.
fn link_globals(
    mut program: listless::Program,
    free: Vec<Symbol>,
    names: &mut Names,
) -> Option<()> {
    use listless::StatementForm::{Builtin, Define, Error};
    program.statements.retain(|statement| !matches!(*statement.form, Error { .. }));
    let places = program.statements.iter().map(|statement| match &*statement.form {
        Define { name, .. } => Some(define(name.span, name.text(), names)),
        Builtin { name, .. } => Some(define(statement.span, *name, names)),
        _ => None,
    });
    let places: Vec<_> = places.collect();
    program.statements.push(listless::Statement::evaluate(listless::Expr::invalid(free)));

    let program: resolved::Program = advance(Lang0, AnyIr::new(program))?;
    let mut definitions = FxHashMap::default();
    for (statement, place) in program.statements.iter().zip(places) {
        if let resolved::StatementForm::Define { name, .. } = *statement.form {
            definitions.extend(place.map(|place| (name, place)));
        }
    }
    program.walk(|expr: &resolved::Expr| {
        if let resolved::ExprForm::Global { name } = *expr.form {
            names.link(names.spelt(expr.span, source_name(name)), definitions.get(&name).copied());
        }
    });
    Some(())
}

/// Where `name` is defined. If a macro has made it up, that is the whole of the macro's call.
fn define(span: Span, name: Symbol, names: &mut Names) -> Span {
    let written = names.spellings(span, name.as_str()).next();
    names.link(written, written);
    written.unwrap_or(span)
}
