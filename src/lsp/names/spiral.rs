//! The names of Spiral, as `bind-names` resolves them.

use super::{Names, advance};
use crate::Language::Spiral;
use nanopass::{AnyIr, Name, Node, Span};
use rustc_hash::FxHashMap;
use splc_irs::spiral::bound::{self, ExprForm, Function, StatementForm};
use splc_irs::spiral::spiral_source as source;
use splc_irs::spiral::{Identifier, listed_imports};

pub(super) fn link(program: AnyIr, names: &mut Names) -> Option<()> {
    let mut program: source::Program = program.downcast().ok()?;
    link_modules(&program, names);

    // `bind-names` gives nothing for a program with errors, so it is shown one without.
    program.rewrite(|expr: &mut source::Expr| match &mut *expr.form {
        source::ExprForm::Begin { body } => prepare(body),
        source::ExprForm::Extern { arguments, .. } => {
            *expr = source::Expr::call(source::Expr::invalid(), std::mem::take(arguments));
        }
        source::ExprForm::Empty => *expr = source::Expr::invalid(),
        _ => {}
    });
    program.modules.iter_mut().for_each(|module| prepare(&mut module.body));
    prepare(&mut program.body);
    let mut program: listed_imports::Program = advance(Spiral, AnyIr::new(program))?;
    program.errors.clear();
    let program: bound::Program = advance(Spiral, AnyIr::new(program))?;

    let definitions = definitions(&program, names);
    definitions.values().for_each(|&it| names.link(Some(it), Some(it)));
    program.walk(|expr: &bound::Expr| {
        // A name that was imported with a prefix is not spelt as its definition is.
        if let ExprForm::Variable { name } = *expr.form {
            let mention = Some(expr.span).filter(|&span| names.tokens.is_one(span));
            names.link(mention, definitions.get(&name).copied());
        }
    });
    Some(())
}

/// Links the name in each `import` to the file of its module.
fn link_modules(program: &source::Program, names: &mut Names) {
    let files: FxHashMap<_, _> = program.modules.iter().map(|it| (it.name, it.span.file)).collect();
    program.walk(|set: &source::ImportSet| {
        if let source::ImportSetForm::All { module } = *set.form {
            names.link(Some(set.span), files.get(&module).map(|&file| Span::new(file, 0..0)));
        }
    });
}

/// Starts `body` with an import that may bind anything, which excuses the names that are undefined.
/// Adds a use of each name in an `export` or an `only`, since those lists do not survive the pass.
fn prepare(body: &mut Vec<source::Statement>) {
    use source::{Expr, ImportSet, ImportSetForm, Statement, StatementForm};
    let use_of = |name: &Identifier| Statement::evaluate(Expr::variable(name.text).at(name.span));
    let excuse = Statement::import(vec![ImportSet::unreadable()]);
    for statement in std::mem::replace(body, vec![excuse]) {
        let listed = match &*statement.form {
            StatementForm::Export { names } => names.iter().map(use_of).collect(),
            StatementForm::Import { sets } => {
                let lists = sets.iter().filter_map(|set| match &*set.form {
                    ImportSetForm::Only { names, .. } => Some(names),
                    _ => None,
                });
                lists.flatten().map(use_of).collect()
            }
            _ => Vec::new(),
        };
        body.push(statement);
        body.extend(listed);
    }
}

fn definitions(program: &bound::Program, names: &Names) -> FxHashMap<Name, Span> {
    let first_in =
        |span, name: Name| Some((name, names.spellings(span, name.text().as_str()).next()?));
    // As in `(let ((name value)) ...)`.
    let last_before =
        |value: &bound::Expr, name: Name| Some((name, names.tokens.before(value.span)?));

    let mut found = FxHashMap::default();
    program.walk(|function: &Function| {
        let after_name = Span { start: function.span.end, end: u32::MAX, ..function.span };
        found.extend(first_in(function.span, function.name));
        found.extend(function.parameters.iter().filter_map(|&name| first_in(after_name, name)));
    });
    program.walk(|statement: &bound::Statement| {
        if let StatementForm::Var { name, .. } = *statement.form {
            found.extend(first_in(statement.span, name));
        }
    });
    program.walk(|expr: &bound::Expr| match &*expr.form {
        ExprForm::Lambda { parameters, .. } => {
            found.extend(parameters.iter().filter_map(|&name| first_in(expr.span, name)));
        }
        ExprForm::Let { variables, .. } => {
            found.extend(variables.iter().filter_map(|(name, value)| last_before(value, *name)));
        }
        ExprForm::Do { variables, .. } => {
            found.extend(variables.iter().filter_map(|(name, first, _)| last_before(first, *name)));
        }
        _ => {}
    });
    found
}
