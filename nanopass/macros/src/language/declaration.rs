//! The body of a `language!`, and what it does to the grammar that it extends.

use crate::grammar::{Field, Form, Grammar, Nonterminal};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, Path, Result, Token, UseTree};

mod keyword {
    syn::custom_keyword!(extends);
    syn::custom_keyword!(verify);
    syn::custom_keyword!(run);
    syn::custom_keyword!(with);
}

pub struct Declaration {
    pub docs: Vec<Attribute>,
    pub name: Ident,
    pub parent: Option<Path>,
    pub verifier: Option<Path>,
    pub interpreter: Option<Path>,
    pub imports: Vec<UseTree>,
    changes: Vec<Change>,
}

enum Change {
    Define(Nonterminal),
    AddForms(Ident, Vec<Form>),
    AddFields(Ident, Vec<Field>),
    Remove(Ident, Vec<Ident>),
}

impl Declaration {
    /// Tells this language from every other, in any crate.
    pub fn origin(&self) -> String {
        format!("{}::{}", std::env::var("CARGO_CRATE_NAME").unwrap_or_default(), self.name)
    }

    /// The terminals that it imports.
    pub fn terminals(&self) -> Vec<Ident> {
        self.imports.iter().flat_map(imported_names).collect()
    }

    pub fn apply_to(&self, mut grammar: Grammar) -> Result<Grammar> {
        let mut changed = self.terminals();
        grammar.terminals.retain(|name| !changed.contains(name));
        grammar.terminals.extend(self.terminals());
        for change in &self.changes {
            changed.push(change.apply_to(&mut grammar)?.clone());
        }

        let root = Ident::new("Program", self.name.span());
        if grammar.nonterminal(&root).is_none() {
            return Err(Error::new(self.name.span(), "a language needs a root named `Program`"));
        }
        // The root is a new type even if nothing changed, since it stands for the IR.
        changed.push(root.clone());
        let reachable = grammar.reachable_from(&root);
        let kept =
            reachable.iter().filter_map(|name| grammar.nonterminal(name)).map(|nonterminal| {
                let parts = grammar.reachable_from(&nonterminal.name);
                let is_new = parts.iter().any(|part| changed.contains(part));
                let origin = if is_new { self.origin() } else { nonterminal.origin.clone() };
                Nonterminal { origin, ..nonterminal.clone() }
            });
        let terminals = grammar.terminals.iter().filter(|name| grammar.nonterminal(name).is_none());
        Ok(Grammar { terminals: terminals.cloned().collect(), nonterminals: kept.collect() })
    }
}

impl Change {
    /// Gives the name of the nonterminal that changed.
    fn apply_to(&self, grammar: &mut Grammar) -> Result<&Ident> {
        match self {
            Change::Define(nonterminal) => {
                put(&mut grammar.nonterminals, std::slice::from_ref(nonterminal), |each| {
                    &each.name
                });
                Ok(&nonterminal.name)
            }
            Change::AddForms(name, forms) => match find(grammar, name)? {
                target if target.is_struct => Err(Error::new(name.span(), "a struct has no forms")),
                target => {
                    put(&mut target.forms, forms, |form| &form.name);
                    Ok(name)
                }
            },
            Change::AddFields(name, fields) => match find(grammar, name)? {
                target if target.is_struct => {
                    put(&mut target.forms[0].fields, fields, |field| &field.name);
                    Ok(name)
                }
                _ => Err(Error::new(name.span(), "an enum has no fields; declare the form again")),
            },
            Change::Remove(name, parts) => {
                let target = find(grammar, name)?;
                for part in parts {
                    let removed = if target.is_struct {
                        target.forms[0].fields.extract_if(.., |field| field.name == *part).count()
                    } else {
                        target.forms.extract_if(.., |form| form.name == *part).count()
                    };
                    if removed == 0 {
                        return Err(Error::new(part.span(), format!("`{name}` has no `{part}`")));
                    }
                }
                Ok(name)
            }
        }
    }
}

fn find<'a>(grammar: &'a mut Grammar, name: &Ident) -> Result<&'a mut Nonterminal> {
    let found = grammar.nonterminals.iter_mut().find(|each| each.name == *name);
    found.ok_or_else(|| {
        Error::new(name.span(), format!("there is no nonterminal `{name}` to change"))
    })
}

/// Puts each of `new` in the place of its namesake, or else at the end.
fn put<T: Clone>(items: &mut Vec<T>, new: &[T], name: impl Fn(&T) -> &Ident) {
    for item in new {
        match items.iter().position(|old| name(old) == name(item)) {
            Some(position) => items[position] = item.clone(),
            None => items.push(item.clone()),
        }
    }
}

fn imported_names(tree: &UseTree) -> Vec<Ident> {
    match tree {
        UseTree::Path(path) => imported_names(&path.tree),
        UseTree::Name(name) => vec![name.ident.clone()],
        UseTree::Rename(rename) => vec![rename.rename.clone()],
        UseTree::Group(group) => group.items.iter().flat_map(imported_names).collect(),
        UseTree::Glob(_) => Vec::new(),
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> Result<Declaration> {
        let docs = Attribute::parse_outer(input)?;
        let name = input.parse()?;
        let parent =
            input.parse::<Option<keyword::extends>>()?.map(|_| input.parse()).transpose()?;
        input.parse::<Token![;]>()?;
        let (mut verifier, mut interpreter) = (None, None);
        let (mut imports, mut changes) = (Vec::new(), Vec::new());
        while !input.is_empty() {
            if input.parse::<Option<keyword::verify>>()?.is_some() {
                input.parse::<keyword::with>()?;
                verifier = Some(input.parse()?);
            } else if input.parse::<Option<keyword::run>>()?.is_some() {
                input.parse::<keyword::with>()?;
                interpreter = Some(input.parse()?);
            } else if input.parse::<Option<Token![use]>>()?.is_some() {
                imports.push(input.parse()?);
            } else if input.peek(Ident) {
                changes.push(input.parse()?);
            } else {
                changes.push(Change::Define(input.parse()?));
                continue;
            }
            input.parse::<Token![;]>()?;
        }
        Ok(Declaration { docs, name, parent, verifier, interpreter, imports, changes })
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
        input.parse::<Token![+=]>()?;
        let ahead = input.fork();
        Attribute::parse_outer(&ahead)?;
        if ahead.peek2(Token![:]) {
            Ok(Change::AddFields(name, list(input)?))
        } else {
            Ok(Change::AddForms(name, list(input)?))
        }
    }
}
