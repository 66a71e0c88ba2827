//! What the user wrote in a `#[translate]` block.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use std::collections::HashSet;
use syn::{Error, FnArg, Ident, ImplItem, ItemImpl, Pat, Path, Result, Signature};

pub struct Methods<'a> {
    signatures: Vec<&'a Signature>,
    /// Every word that follows a `.` or a `:`.
    called: HashSet<String>,
}

/// A parameter of a rule.
pub struct Parameter<'a> {
    pub name: &'a Ident,
    /// Whether the rule wants the field as it is in the source language.
    pub untranslated: bool,
}

impl<'a> Methods<'a> {
    pub fn of(block: &'a ItemImpl) -> Methods<'a> {
        let signatures = block.items.iter().filter_map(|item| match item {
            ImplItem::Fn(method) => Some(&method.sig),
            _ => None,
        });
        // Closures often get the pass under another name, so any method call counts.
        let words = words(block.to_token_stream());
        let called = words.windows(2).filter(|pair| pair[0] == "." || pair[0] == ":");
        Methods {
            signatures: signatures.collect(),
            called: called.map(|pair| pair[1].clone()).collect(),
        }
    }

    pub fn get(&self, name: &Ident) -> Option<&'a Signature> {
        self.signatures.iter().copied().find(|signature| signature.ident == *name)
    }

    pub fn calls(&self, name: &Ident) -> bool {
        self.called.contains(&name.to_string())
    }

    pub fn rule_names(&self) -> impl Iterator<Item = &'a Ident> {
        let names = self.signatures.iter().map(|signature| &signature.ident);
        names.filter(|name| name.to_string().starts_with("on_"))
    }
}

pub fn parameters<'a>(rule: &'a Signature, from: &Path) -> Result<Vec<Parameter<'a>>> {
    let from = from.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
    let typed = rule.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => Some(typed),
        FnArg::Receiver(_) => None,
    });
    let parameters = typed.map(|typed| match &*typed.pat {
        Pat::Ident(pattern) => Ok(Parameter {
            name: &pattern.ident,
            untranslated: words(typed.ty.to_token_stream()).contains(&from),
        }),
        other => Err(Error::new_spanned(other, "a rule's parameter must be the name of a field")),
    });
    parameters.collect()
}

/// A call of one of the user's methods. A type error in it is blamed on that method.
pub fn call(method: &Signature, this: &Ident, arguments: &[TokenStream]) -> TokenStream {
    let name = &method.ident;
    let callee = match method.receiver() {
        Some(_) => quote_spanned!(name.span()=> #this.#name),
        None => quote_spanned!(name.span()=> Self::#name),
    };
    let question =
        crate::pass::success_type(&method.output).map(|_| quote_spanned!(name.span()=> ?));
    quote_spanned!(name.span()=> #callee(#(#arguments),*) #question)
}

fn words(tokens: TokenStream) -> Vec<String> {
    let flatten = |token| match token {
        TokenTree::Group(group) => words(group.stream()),
        other => vec![other.to_string()],
    };
    tokens.into_iter().flat_map(flatten).collect()
}
