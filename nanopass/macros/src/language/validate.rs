//! Mistakes in a grammar, reported in its own words before they become errors in generated code.

use crate::grammar::{Field, Form, Grammar, Nonterminal, Role, Shape};
use crate::names;
use syn::{Error, Ident, Result};

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];
const REALS: [&str; 2] = ["f32", "f64"];

pub(crate) fn is_built_in(terminal: &Ident) -> bool {
    let name = terminal.to_string();
    [&INTEGERS[..], &REALS, &["bool", "char", "String"]].concat().contains(&name.as_str())
}

/// A union is not meant to be printed, so its bare forms may look alike.
pub(super) fn validate(grammar: &Grammar, is_union: bool) -> Result<()> {
    let program = grammar.nonterminals[1..].iter().find(|each| each.name == "Program");
    if let Some(program) = program {
        return fail(&program.name, "is the name of the entry, so nothing else can have it");
    }
    for nonterminal in &grammar.nonterminals {
        check_inclusions(grammar, nonterminal)?;
        for (position, form) in nonterminal.forms.iter().enumerate() {
            check_name(nonterminal, form, &nonterminal.forms[..position])?;
            for (position, field) in form.fields.iter().enumerate() {
                check_field(grammar, field, &form.fields[..position])?;
                check_binder(grammar, form, field)?;
                let is_spliced = form.is_spliced() && position + 1 == form.fields.len();
                if field.is_labelled && (is_spliced || form.bare) {
                    return fail(
                        &field.name,
                        "is written without brackets, so it cannot have a label",
                    );
                }
            }
        }
        if !is_union {
            check_bare_forms(grammar, nonterminal)?;
        }
    }
    Ok(())
}

fn check_inclusions(grammar: &Grammar, outer: &Nonterminal) -> Result<()> {
    for name in &outer.includes {
        if grammar.nonterminal(name).is_none_or(|inner| inner.is_struct) {
            return fail(name, "is no `enum` of this language, so it cannot be included");
        }
        if *name == outer.name || grammar.included_in(name).contains(&&outer.name) {
            return fail(name, "would include itself");
        }
    }
    Ok(())
}

fn check_name(nonterminal: &Nonterminal, form: &Form, earlier: &[Form]) -> Result<()> {
    let is_named = |form: &Form| form.transparent().is_none();
    let (name, text) = (&form.name, form.text());
    if earlier.iter().any(|other| other.name == *name) {
        return fail(name, &format!("names two forms of `{}`", nonterminal.name));
    }
    if is_named(form) && earlier.iter().any(|other| is_named(other) && other.text() == text) {
        return fail(name, &format!("is spelt `{text}`, and so is another form"));
    }
    if text.is_empty() || text == "#" {
        return fail(name, "needs another spelling, since this one has a meaning in IR text");
    }
    if name == "At" && !nonterminal.is_struct {
        return fail(name, "would get the constructor `at`, which every node has as a method");
    }
    Ok(())
}

fn check_field(grammar: &Grammar, field: &Field, earlier: &[Field]) -> Result<()> {
    if field.name == "span" {
        return fail(&field.name, "is a field of every node already");
    }
    if earlier.iter().any(|other| other.name == field.name) {
        return fail(&field.name, "names two fields of this form");
    }
    let known = || grammar.terminals.iter().chain(grammar.nonterminals.iter().map(|it| &it.name));
    let is_unknown = |name: &&Ident| !is_built_in(name) && !known().any(|each| each == *name);
    field.shape.names().into_iter().find(is_unknown).map_or(Ok(()), |name| {
        let message =
            format!("`{name}` is neither a nonterminal nor a terminal imported with `use`");
        Err(names::unknown(name, message, known()))
    })
}

fn check_binder(grammar: &Grammar, form: &Form, field: &Field) -> Result<()> {
    let (binder, subject) = (&field.binder, field.shape.subject());
    if binder.role.is_some() && is_built_in(subject) {
        return fail(subject, "cannot be a variable; use `Symbol` or `Name`");
    }
    if binder.role == Some(Role::Uses) && grammar.nonterminal(subject).is_some() {
        return fail(subject, "is a node; put `#[uses]` on the field that holds the name itself");
    }
    let sibling = |name: &Ident| {
        let message = format!("`{}` has no field `{name}`", form.name);
        form.field(name).ok_or_else(|| names::unknown(name, message, form.field_names()))
    };
    for name in binder.sees_only.iter().flatten() {
        if sibling(name)?.binder.role != Some(Role::Uses) {
            return fail(name, "must be marked `#[uses]`, to say which names are seen");
        }
    }
    for viewer in &binder.viewers {
        let name = &viewer.name;
        match (form.field(name), viewer.position) {
            (None, None) if name == "outside" => {}
            (None, None) if name == "later" && matches!(field.shape, Shape::Vec(_)) => {}
            (None, None) if name == "later" => return fail(name, "needs a field that is a list"),
            (_, Some(position)) if position >= tuple_length(&sibling(name)?.shape) => {
                return fail(name, &format!("is no list of tuples that have an item {position}"));
            }
            _ => _ = sibling(name)?,
        }
    }
    Ok(())
}

fn tuple_length(list: &Shape) -> usize {
    match list {
        Shape::Vec(item) if let Shape::Tuple(items) = &**item => items.len(),
        _ => 0,
    }
}

/// The parser tells bare forms apart by the type of their first field.
fn check_bare_forms(grammar: &Grammar, nonterminal: &Nonterminal) -> Result<()> {
    let (mut atoms, mut heads): (Vec<&Ident>, Vec<&Ident>) = Default::default();
    for form in nonterminal.forms.iter().filter(|form| form.bare) {
        let Some(Shape::Named(first)) = form.fields.first().map(|field| &field.shape) else {
            return fail(&form.name, "is bare, so it must start with a terminal or a node");
        };
        let is_node = |name: &Ident| grammar.nonterminal(name).is_some();
        if form.fields.len() == 1 && is_node(first) {
            return fail(
                &form.name,
                &format!("only wraps a node; write `..{first}` to include it"),
            );
        }
        let seen = if form.fields.len() == 1 { &mut atoms } else { &mut heads };
        if seen.iter().any(|other| is_node(other) || print_alike(first, other)) {
            return fail(&form.name, "would print like another bare form");
        }
        seen.push(first);
    }
    Ok(())
}

fn fail(name: &Ident, complaint: &str) -> Result<()> {
    Err(Error::new(name.span(), format!("`{name}` {complaint}")))
}

fn print_alike(one: &Ident, other: &Ident) -> bool {
    const ALIKE: [&[&str]; 3] = [&INTEGERS, &REALS, &["bool", "Symbol"]];
    let is_in = |group: &[&str], name: &Ident| group.iter().any(|each| name == each);
    one == other || ALIKE.iter().any(|group| is_in(group, one) && is_in(group, other))
}
