//! The body of a `language!`.

use super::changes::Change;
use super::hooks::Hook;
use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Path, Result, Token, UseTree};

mod keyword {
    syn::custom_keyword!(entry);
    syn::custom_keyword!(extends);
    syn::custom_keyword!(unites);
    syn::custom_keyword!(verify);
    syn::custom_keyword!(run);
}

/// The first line. The rest is read only once the grammars that this names have arrived.
pub(super) struct Header {
    pub docs: Vec<Attribute>,
    pub name: Ident,
    pub basis: Basis,
    pub body: TokenStream,
}

pub(super) enum Basis {
    Nothing,
    Parent(Path),
    Members(Vec<Path>),
}

#[derive(Default)]
pub(super) struct Declaration {
    pub entry: Option<Ident>,
    pub verifier: Option<Hook>,
    pub interpreter: Option<Hook>,
    pub imports: Vec<UseTree>,
    pub changes: Vec<Change>,
}

impl Header {
    /// Tells this language from every other, in any crate.
    pub(super) fn origin(&self) -> String {
        format!("{}::{}", std::env::var("CARGO_CRATE_NAME").unwrap_or_default(), self.name)
    }

    /// The modules of the languages that it builds on.
    pub(super) fn sources(&self) -> &[Path] {
        match &self.basis {
            Basis::Nothing => &[],
            Basis::Parent(parent) => std::slice::from_ref(parent),
            Basis::Members(members) => members,
        }
    }

    pub(super) fn parent(&self) -> Option<&Path> {
        self.sources().first().filter(|_| matches!(self.basis, Basis::Parent(_)))
    }
}

impl Parse for Header {
    fn parse(input: ParseStream) -> Result<Header> {
        let docs = Attribute::parse_outer(input)?;
        let name = input.parse::<Ident>().map_err(|error| {
            Error::new(error.span(), "a language starts with its name, as in `two_armed;`")
        })?;
        let basis = if input.parse::<Option<keyword::extends>>()?.is_some() {
            Basis::Parent(input.parse()?)
        } else if input.parse::<Option<keyword::unites>>()?.is_some() {
            let mut members = paths(&input.parse()?, &[])?;
            while input.parse::<Option<Token![,]>>()?.is_some() {
                members.extend(paths(&input.parse()?, &[])?);
            }
            Basis::Members(members)
        } else {
            Basis::Nothing
        };
        Ok(Header { docs, name, basis, body: input.parse()? })
    }
}

/// The paths that `super::{a, b}` stands for.
fn paths(tree: &UseTree, prefix: &[&Ident]) -> Result<Vec<Path>> {
    match tree {
        UseTree::Path(path) => paths(&path.tree, &[prefix, &[&path.ident]].concat()),
        UseTree::Name(name) => Ok(vec![syn::parse_quote!(#(#prefix::)* #name)]),
        UseTree::Group(group) if !group.items.is_empty() => {
            let each = group.items.iter().map(|item| paths(item, prefix));
            Ok(each.collect::<Result<Vec<_>>>()?.concat())
        }
        other => Err(Error::new_spanned(other, "expected the module of a language")),
    }
}

impl Declaration {
    /// The terminals that it imports.
    pub(super) fn terminals(&self) -> Vec<Ident> {
        self.imports.iter().flat_map(imported_names).collect()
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
        let mut declaration = Declaration::default();
        input.parse::<Token![;]>()?;
        while !input.is_empty() {
            if input.parse::<Option<keyword::verify>>()?.is_some() {
                declaration.verifier = Some(input.parse()?);
            } else if input.parse::<Option<keyword::run>>()?.is_some() {
                declaration.interpreter = Some(input.parse()?);
            } else if input.peek(keyword::entry) && input.peek2(Ident) {
                input.parse::<keyword::entry>()?;
                declaration.entry = Some(input.parse()?);
            } else if input.parse::<Option<Token![use]>>()?.is_some() {
                declaration.imports.push(input.parse()?);
            } else if input.peek(Ident) {
                declaration.changes.push(input.parse()?);
            } else {
                declaration.changes.push(Change::Define(input.parse()?));
                continue;
            }
            input.parse::<Token![;]>()?;
        }
        Ok(declaration)
    }
}
