//! What a declaration does to the grammar that it starts from.

use super::declaration::{Declaration, Header};
use crate::grammar::{Alternative, Field, Grammar, Nonterminal};
use crate::names;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, Result, Token};

pub(super) enum Change {
    Define(Nonterminal),
    AddForms(Ident, Vec<Alternative>),
    AddFields(Ident, Vec<Field>),
    Remove(Ident, Vec<Ident>),
    /// `Symbol => Name`
    Retype(Ident, Ident),
}

/// Gives the new grammar, flattened. A nonterminal in it that is unchanged keeps its origin.
pub(super) fn apply(
    header: &Header,
    declaration: &Declaration,
    mut grammar: Grammar,
) -> Result<Grammar> {
    let inherited_entry = grammar.nonterminals.first().map(|entry| entry.name.clone());
    let entry = declaration.entry.clone().or(inherited_entry);
    let entry = entry.unwrap_or_else(|| Ident::new("Program", header.name.span()));

    let mut changed = declaration.terminals();
    grammar.terminals.retain(|name| !changed.contains(name));
    grammar.terminals.extend(declaration.terminals());
    let merged = grammar.nonterminals.iter().filter(|each| each.origin.is_empty());
    changed.extend(merged.map(|each| each.name.clone()));
    grammar.unflatten();
    for change in &declaration.changes {
        changed.extend(change.apply_to(&mut grammar)?);
    }
    if grammar.nonterminal(&entry).is_none() {
        let message = match declaration.entry {
            Some(_) => format!("there is no nonterminal `{entry}`"),
            None => "a language needs a root named `Program`, or an `entry`".to_owned(),
        };
        return Err(Error::new(entry.span(), message));
    }

    // The root is a new type even if nothing changed, since it stands for the IR.
    changed.push(entry.clone());
    let reachable = grammar.reachable_from(&entry);
    let kept = reachable.iter().filter_map(|name| grammar.nonterminal(name)).map(|nonterminal| {
        let parts = grammar.reachable_from(&nonterminal.name);
        let is_new = parts.iter().any(|part| changed.contains(part));
        let origin = if is_new { header.origin() } else { nonterminal.origin.clone() };
        Nonterminal { origin, ..nonterminal.clone() }
    });
    let terminals = grammar.terminals.iter().filter(|name| grammar.nonterminal(name).is_none());
    let (terminals, nonterminals) = (terminals.cloned().collect(), kept.collect());
    let mut grammar = Grammar { terminals, nonterminals, ..grammar };
    grammar.flatten();
    Ok(grammar)
}

impl Change {
    /// Gives the names of the nonterminals that changed.
    fn apply_to(&self, grammar: &mut Grammar) -> Result<Vec<Ident>> {
        let name = match self {
            Change::Define(nonterminal) => {
                put(&mut grammar.nonterminals, nonterminal, |each| &each.name);
                &nonterminal.name
            }
            Change::AddForms(name, alternatives) => {
                alternatives.iter().try_for_each(|each| add(grammar, name, each))?;
                name
            }
            Change::AddFields(name, fields) => {
                let target = find(grammar, name)?;
                if !target.is_struct {
                    let message = "an enum has no fields; declare the form again";
                    return Err(Error::new(name.span(), message));
                }
                fields.iter().for_each(|it| put(&mut target.forms[0].fields, it, |it| &it.name));
                name
            }
            Change::Remove(name, parts) => {
                parts.iter().try_for_each(|part| remove(grammar, name, part))?;
                name
            }
            Change::Retype(old, new) => match grammar.retype(old, new) {
                changed if changed.is_empty() => {
                    return Err(Error::new(old.span(), format!("no field has the type `{old}`")));
                }
                changed => return Ok(changed),
            },
        };
        Ok(vec![name.clone()])
    }
}

fn add(grammar: &mut Grammar, name: &Ident, alternative: &Alternative) -> Result<()> {
    if find(grammar, name)?.is_struct {
        return Err(Error::new(name.span(), "a struct has no forms"));
    }
    match alternative {
        Alternative::Form(form) => put(&mut find(grammar, name)?.forms, form, |form| &form.name),
        Alternative::Included(inner) => {
            let moved = find(grammar, inner)?.clone();
            let target = find(grammar, name)?;
            target.forms.retain(|form| moved.form(&form.name).is_none());
            put(&mut target.includes, inner, |name| name);
        }
    }
    Ok(())
}

fn remove(grammar: &mut Grammar, name: &Ident, part: &Ident) -> Result<()> {
    let target = find(grammar, name)?;
    let removed = if target.is_struct {
        target.forms[0].fields.extract_if(.., |field| field.name == *part).count()
    } else {
        target.forms.extract_if(.., |form| form.name == *part).count()
            + target.includes.extract_if(.., |inner| inner == part).count()
    };
    if removed > 0 {
        return Ok(());
    }
    let target = target.clone();
    let has_it =
        |home: &&Ident| grammar.nonterminal(home).is_some_and(|it| it.form(part).is_some());
    if let Some(home) = grammar.included_in(name).into_iter().find(has_it) {
        return Err(Error::new(
            part.span(),
            format!("`{name}` has `{part}` only through `{home}`"),
        ));
    }
    let fields = target.forms.iter().filter(|_| target.is_struct).flat_map(|it| it.field_names());
    let candidates = target.forms.iter().map(|form| &form.name).chain(fields);
    Err(names::unknown(part, format!("`{name}` has no `{part}`"), candidates))
}

fn find<'a>(grammar: &'a mut Grammar, name: &Ident) -> Result<&'a mut Nonterminal> {
    match grammar.nonterminals.iter().position(|each| each.name == *name) {
        Some(position) => Ok(&mut grammar.nonterminals[position]),
        None => {
            let known = grammar.nonterminals.iter().map(|each| &each.name);
            Err(names::unknown(name, format!("there is no nonterminal `{name}`"), known))
        }
    }
}

/// Puts `new` in the place of its namesake, or else at the end.
fn put<T: Clone>(items: &mut Vec<T>, new: &T, name: impl Fn(&T) -> &Ident) {
    match items.iter().position(|old| name(old) == name(new)) {
        Some(position) => items[position] = new.clone(),
        None => items.push(new.clone()),
    }
}

impl Parse for Change {
    fn parse(input: ParseStream) -> Result<Change> {
        fn list<T: Parse>(input: ParseStream) -> Result<Vec<T>> {
            Ok(Punctuated::<T, Token![,]>::parse_separated_nonempty(input)?.into_iter().collect())
        }
        let name = input.parse()?;
        if input.parse::<Option<Token![-=]>>()?.is_some() {
            return Ok(Change::Remove(name, list(input)?));
        }
        if input.parse::<Option<Token![=>]>>()?.is_some() {
            return Ok(Change::Retype(name, input.parse()?));
        }
        if input.parse::<Option<Token![+=]>>()?.is_none() {
            return Err(input.error("expected `+=`, `-=` or `=>`"));
        }
        let ahead = input.fork();
        Attribute::parse_outer(&ahead)?;
        if ahead.peek(Ident) && ahead.peek2(Token![:]) {
            Ok(Change::AddFields(name, list(input)?))
        } else {
            Ok(Change::AddForms(name, list(input)?))
        }
    }
}
