//! Mistakes in a grammar, reported in its own words before they become errors in generated code.

use crate::grammar::{Form, Grammar, Nonterminal, Shape};
use syn::{Error, Ident, Result};

const BUILT_IN_TERMINALS: [&str; 6] = ["bool", "char", "i32", "u32", "i64", "String"];

pub fn validate(grammar: &Grammar) -> Result<()> {
    let mut form_names: Vec<&Ident> = Vec::new();
    for nonterminal in &grammar.nonterminals {
        for form in &nonterminal.forms {
            if form_names.contains(&&form.name) {
                return fail(&form.name, "names two forms, which a rule could not tell apart");
            }
            form_names.push(&form.name);
            check_fields(grammar, form)?;
        }
        check_bare_forms(grammar, nonterminal)?;
    }
    Ok(())
}

fn check_fields(grammar: &Grammar, form: &Form) -> Result<()> {
    for field in &form.fields {
        if field.name == "span" {
            return fail(&field.name, "is a field of every node already");
        }
        for name in field.shape.names() {
            let built_in = BUILT_IN_TERMINALS.iter().any(|terminal| name == terminal);
            if !built_in && !grammar.terminals.contains(name) && grammar.nonterminal(name).is_none()
            {
                return fail(name, "is neither a nonterminal nor a terminal imported with `use`");
            }
        }
    }
    Ok(())
}

/// The parser tells bare forms apart by the type of their one field.
fn check_bare_forms(grammar: &Grammar, nonterminal: &Nonterminal) -> Result<()> {
    let mut seen: Vec<&Ident> = Vec::new();
    for form in nonterminal.forms.iter().filter(|form| form.bare) {
        let shapes: Vec<&Shape> = form.fields.iter().map(|field| &field.shape).collect();
        match shapes[..] {
            [Shape::Named(name)] if seen.iter().any(|other| print_alike(name, other)) => {
                return fail(&form.name, "would print like another bare form");
            }
            [Shape::Named(name)] if grammar.nonterminal(name).is_none() => seen.push(name),
            _ => return fail(&form.name, "is bare, so it must have one field, a terminal"),
        }
    }
    Ok(())
}

fn fail(name: &Ident, complaint: &str) -> Result<()> {
    Err(Error::new(name.span(), format!("`{name}` {complaint}")))
}

fn print_alike(one: &syn::Ident, other: &syn::Ident) -> bool {
    const ALIKE: [&[&str]; 2] = [&["i32", "u32", "i64"], &["bool", "Symbol"]];
    let is_in = |group: &[&str], name: &syn::Ident| group.iter().any(|each| name == each);
    one == other || ALIKE.iter().any(|group| is_in(group, one) && is_in(group, other))
}
