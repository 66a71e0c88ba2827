//! Patterns and templates. Both write a form like a call, `If(test, then, otherwise)`, or like a
//! struct, `If { test, .. }`, and both go by the grammar to know what each nested form belongs to.

pub(crate) mod case;
pub(crate) mod pattern;
pub(crate) mod template;

use crate::grammar::{Field, Form, Grammar, Nonterminal};
use crate::names;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Ident, Member, Path, Result};

/// A grammar, and the way to its types.
#[derive(Clone, Copy)]
pub(crate) struct Language<'a> {
    pub grammar: &'a Grammar,
    /// Its module and `::`, or nothing if its items are in scope.
    pub prefix: &'a TokenStream,
}

/// The module that a path such as `to::Test::If` starts with. It may be empty.
pub(crate) fn module_of(path: &Path) -> TokenStream {
    let segments = path.segments.iter().map(|segment| &segment.ident);
    let modules = segments.take_while(|name| !name.to_string().starts_with(char::is_uppercase));
    let root = path.leading_colon;
    quote!(#root #(#modules)::*)
}

pub(crate) fn prefix_of(module: &TokenStream) -> TokenStream {
    if module.is_empty() { quote!() } else { quote!(#module::) }
}

/// The last name of `path`, if that is written like a form.
pub(crate) fn form_name(path: &Path) -> Option<&Ident> {
    Some(&path.segments.last()?.ident).filter(|name| names::is_capitalised(name))
}

impl<'a> Language<'a> {
    /// The nonterminal of the outermost form, which is written `If`, or `Test::If` if several have one.
    pub(crate) fn root(self, path: &Path) -> Result<&'a Nonterminal> {
        let mut segments = path.segments.iter().rev().map(|segment| &segment.ident);
        let name = segments.next().expect("a path has a segment");
        let all = || self.grammar.nonterminals.iter();
        if let Some(owner) = segments.next().filter(|owner| names::is_capitalised(owner)) {
            let message = format!("the language has no nonterminal `{owner}`");
            let unknown = || names::unknown(owner, message, all().map(|each| &each.name));
            return self.grammar.nonterminal(owner).ok_or_else(unknown);
        }
        match all().filter(|each| each.form(name).is_some()).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            [] => {
                let forms = self.grammar.forms().map(|form| &form.name);
                Err(names::unknown(name, format!("the language has no form `{name}`"), forms))
            }
            ref several => {
                let (first, owners) =
                    (&several[0].name, names::list(several.iter().map(|it| &it.name)));
                let message =
                    format!("{owners} all have `{name}`; say which, as in `{first}::{name}`");
                Err(Error::new(name.span(), message))
            }
        }
    }
}

pub(crate) fn form_in<'a>(nonterminal: &'a Nonterminal, name: &Ident) -> Result<&'a Form> {
    let forms = nonterminal.forms.iter().map(|form| &form.name);
    let message = || format!("`{}` has no form `{name}`", nonterminal.name);
    nonterminal.form(name).ok_or_else(|| names::unknown(name, message(), forms))
}

pub(crate) fn field_in<'a>(form: &'a Form, member: &Member) -> Result<&'a Field> {
    let Member::Named(name) = member else {
        return Err(wrong_fields(form, syn::spanned::Spanned::span(member)));
    };
    let message = || format!("`{}` has no field `{name}`", form.name);
    form.field(name).ok_or_else(|| names::unknown(name, message(), form.field_names()))
}

pub(crate) fn wrong_fields(form: &Form, span: Span) -> Error {
    let fields = names::list(form.field_names());
    Error::new(span, format!("the fields of `{}` are {fields}", form.name))
}
