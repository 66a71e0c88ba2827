//! The union of several grammars: one in which every program of each member can be written.
//!
//! Nonterminals, forms and fields are matched by name. Where a field's type differs, the union has
//! the least that holds both:
//!
//! | One member has | Another has | The union has |
//! |---|---|---|
//! | `T` | `Option<T>`, or no such field | `Option<T>`; a `Vec` stays one |
//! | `Expr` | `Atom` | `Expr`, into which all of `Atom` is folded |
//! | `Expr` | `Name` | `Expr`, which must have a bare form for the terminal |
//! | `Symbol` | `Name` | `AnyName` |
//! | anything else | | `Term` |

use super::changes::Change;
use crate::grammar::{Field, Form, Grammar, Nonterminal, Role, Shape};
use crate::names;
use std::collections::HashSet;
use syn::{Error, Ident, Result};

/// A nonterminal that is the same in all members keeps its origin, and so its type. The others have none.
///
/// Each `A => B` among the `changes` folds the nonterminal `A` into `B`, and is taken out.
pub(super) fn unite(
    name: &Ident,
    members: &[Grammar],
    changes: &mut Vec<Change>,
) -> Result<Grammar> {
    // A nonterminal that several members share needs merging only once.
    let (mut members, mut seen) = (members.to_vec(), HashSet::new());
    for member in &mut members {
        let entry = member.entry().name.clone();
        member
            .nonterminals
            .retain(|it| seen.insert((it.origin.clone(), it.name.to_string())) || it.name == entry);
    }
    for nonterminal in members.iter_mut().flat_map(|member| &mut member.nonterminals) {
        if !std::mem::take(&mut nonterminal.includes).is_empty() {
            nonterminal.origin.clear();
        }
        nonterminal.forms.iter_mut().for_each(|form| form.home = None);
    }
    let mut union = Union { name, members, absorbed: Vec::new() };
    for change in changes.extract_if(.., |change| matches!(change, Change::Retype(..))) {
        if let Change::Retype(old, new) = change {
            union.check_known(&old).and(union.check_known(&new))?;
            union.fold(&old, &new);
        }
    }
    loop {
        match union.merge() {
            Ok(grammar) => return union.admit_terminals(grammar),
            Err(Fold { lost, kept }) => union.fold(&lost, &kept),
        }
    }
}

struct Union<'a> {
    name: &'a Ident,
    members: Vec<Grammar>,
    /// Nonterminals, each with a terminal that stands in its place in some member.
    absorbed: Vec<(Ident, Ident)>,
}

/// Two nonterminals that have to become one before the merge can succeed.
struct Fold {
    lost: Ident,
    kept: Ident,
}

type Merged<T> = std::result::Result<T, Fold>;

impl Union<'_> {
    fn nonterminals(&self) -> impl Iterator<Item = &Nonterminal> {
        self.members.iter().flat_map(|member| &member.nonterminals)
    }

    fn check_known(&self, name: &Ident) -> Result<()> {
        let known = || self.nonterminals().map(|each| &each.name);
        match known().any(|each| each == name) {
            true => Ok(()),
            false => Err(names::unknown(name, format!("no member has a `{name}`"), known())),
        }
    }

    fn fold(&mut self, lost: &Ident, kept: &Ident) {
        for member in &mut self.members {
            let retyped = member.retype(lost, kept);
            for nonterminal in &mut member.nonterminals {
                if nonterminal.name == *lost {
                    (nonterminal.name, nonterminal.origin) = (kept.clone(), String::new());
                } else if retyped.contains(&nonterminal.name) {
                    nonterminal.origin.clear();
                }
            }
        }
    }

    fn merge(&mut self) -> Merged<Grammar> {
        self.absorbed.clear();
        let entry = self.members[0].entry().name.clone();
        if let Some(other) = self.members.iter().find(|member| member.entry().name != entry) {
            return Err(Fold { lost: other.entry().name.clone(), kept: entry });
        }
        let mut grammar = Grammar::default();
        for nonterminal in self.nonterminals().cloned().collect::<Vec<_>>() {
            self.add(&mut grammar, nonterminal)?;
        }
        Ok(grammar)
    }

    fn add(&mut self, grammar: &mut Grammar, new: Nonterminal) -> Merged<()> {
        let namesakes = || self.nonterminals().filter(|each| each.name == new.name);
        let is_struct = namesakes().all(|each| each.is_struct);
        if grammar.nonterminal(&new.name).is_none() {
            let origin = if namesakes().count() == 1 { new.origin.clone() } else { String::new() };
            let forms = Vec::new();
            grammar.nonterminals.push(Nonterminal { origin, forms, is_struct, ..new.clone() });
        }
        let merged = grammar.nonterminals.iter_mut().find(|each| each.name == new.name);
        let forms = &mut merged.expect("it has been added").forms;
        for mut form in new.forms {
            if is_struct {
                form.name = new.name.clone();
            }
            match forms.iter_mut().find(|old| old.name == form.name) {
                Some(old) => self.merge_forms(old, &form)?,
                None => forms.push(form),
            }
        }
        Ok(())
    }

    fn merge_forms(&mut self, old: &mut Form, new: &Form) -> Merged<()> {
        old.bare &= new.bare && old.field_names() == new.field_names();
        for field in &mut old.fields {
            let Some(other) = new.field(&field.name) else {
                field.shape = optional(&field.shape);
                continue;
            };
            field.shape = self.merge_shapes(&field.shape, &other.shape)?;
            if field.binder.is_empty() {
                field.binder = other.binder.clone();
            }
            // The bare form that now holds the name says what it is.
            if field.binder.role == Some(Role::Uses) && self.is_node(field.shape.subject()) {
                field.binder = Default::default();
            }
        }
        let gained = new.fields.iter().filter(|field| old.field(&field.name).is_none());
        let gained = gained.map(|field| Field { shape: optional(&field.shape), ..field.clone() });
        old.fields.extend(gained.collect::<Vec<_>>());
        Ok(())
    }

    fn merge_shapes(&mut self, one: &Shape, other: &Shape) -> Merged<Shape> {
        use Shape::{Named, Option, Tuple, Vec};
        Ok(match (one, other) {
            _ if one == other => one.clone(),
            (Named(one), Named(other)) => Named(self.merge_names(one, other)?),
            (Vec(one), Vec(other)) => Vec(Box::new(self.merge_shapes(one, other)?)),
            (Option(one), Option(other)) => Option(Box::new(self.merge_shapes(one, other)?)),
            (Option(one), other) => Option(Box::new(self.merge_shapes(one, other)?)),
            (one, Option(other)) => Option(Box::new(self.merge_shapes(one, other)?)),
            (Tuple(ones), Tuple(others)) if ones.len() == others.len() => {
                let items =
                    ones.iter().zip(others).map(|(one, other)| self.merge_shapes(one, other));
                Tuple(items.collect::<Merged<_>>()?)
            }
            _ => Named(Ident::new("Term", self.name.span())),
        })
    }

    fn merge_names(&mut self, one: &Ident, other: &Ident) -> Merged<Ident> {
        let (node, terminal) = match (self.is_node(one), self.is_node(other)) {
            (true, true) => return Err(Fold { lost: other.clone(), kept: one.clone() }),
            (false, false) => return Ok(self.merge_terminals(one, other)),
            (true, false) => (one, other),
            (false, true) => (other, one),
        };
        self.absorbed.push((node.clone(), terminal.clone()));
        Ok(node.clone())
    }

    fn merge_terminals(&self, one: &Ident, other: &Ident) -> Ident {
        let both = if is_variable(one) && is_variable(other) { "AnyName" } else { "Term" };
        Ident::new(both, self.name.span())
    }

    fn is_node(&self, name: &Ident) -> bool {
        self.nonterminals().any(|each| each.name == *name)
    }

    /// Sees to it that each absorbed terminal has a bare form to go into, and lists the terminals.
    fn admit_terminals(&self, mut grammar: Grammar) -> Result<Grammar> {
        for (node, terminal) in &self.absorbed {
            let forms = grammar.nonterminals.iter_mut().filter(|each| each.name == *node);
            let mut bare: Vec<_> = forms.flat_map(|each| &mut each.forms).collect();
            if bare.iter().any(|form| form.transparent() == Some(terminal)) {
                continue;
            }
            bare.retain(|form| {
                form.transparent().is_some_and(is_variable) && is_variable(terminal)
            });
            let Some(form) = bare.first_mut() else {
                let message = format!(
                    "one member has a `{terminal}` where another has a `{node}`, \
                     which has no bare form for it"
                );
                return Err(Error::new(self.name.span(), message));
            };
            form.fields[0].shape = Shape::Named(Ident::new("AnyName", self.name.span()));
            grammar
                .nonterminals
                .iter_mut()
                .filter(|it| it.name == *node)
                .for_each(|it| it.origin.clear());
        }
        let made = ["AnyName", "Term"].map(|name| Ident::new(name, self.name.span()));
        let used: Vec<&Ident> = grammar.nonterminals.iter().flat_map(Nonterminal::parts).collect();
        let mut terminals: Vec<Ident> = Vec::new();
        let imported = self.members.iter().flat_map(|member| &member.terminals);
        for terminal in imported.chain(made.iter().filter(|name| used.contains(name))) {
            if !terminals.contains(terminal) && !self.is_node(terminal) {
                terminals.push(terminal.clone());
            }
        }
        Ok(Grammar { terminals, ..grammar })
    }
}

fn is_variable(terminal: &Ident) -> bool {
    ["Symbol", "Name", "AnyName"].iter().any(|name| terminal == name)
}

/// The type of a field that some member lacks.
fn optional(shape: &Shape) -> Shape {
    match shape {
        Shape::Vec(_) | Shape::Option(_) => shape.clone(),
        _ => Shape::Option(Box::new(shape.clone())),
    }
}
