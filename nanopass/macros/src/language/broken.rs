//! What is left of a language whose declaration, or an ancestor's, has an error.
//!
//! rustc takes it that a module with a `compile_error!` may lack items, and says nothing more about
//! code that touches one of those. Every type of the language is imported from such a module, so the
//! passes and the later languages add no errors of their own.

use super::declaration::Declaration;
use crate::grammar::{Grammar, Nonterminal};
use crate::names;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Ident;

/// The names that `body` declares, as far as they can be made out, with those that it inherits.
pub(super) fn salvage(body: &TokenStream, sources: &[Grammar]) -> (Declaration, Grammar) {
    let tokens: Vec<TokenTree> = body.clone().into_iter().collect();
    let mut names = vec![Ident::new("Program", Span::call_site())];
    names.extend(sources.iter().flat_map(|it| &it.nonterminals).map(|it| it.name.clone()));
    let mut declaration = Declaration::default();
    for (position, token) in tokens.iter().enumerate() {
        let rest = &tokens[position + 1..];
        match (token.to_string().as_str(), rest.first()) {
            ("struct" | "enum", Some(TokenTree::Ident(name))) => names.push(name.clone()),
            ("use", _) => {
                let start = |input: syn::parse::ParseStream| {
                    Ok((input.parse()?, input.parse::<TokenStream>()?))
                };
                let parsed = syn::parse::Parser::parse2(start, rest.iter().cloned().collect());
                declaration.imports.extend(parsed.ok().map(|(import, _)| import));
            }
            _ => {}
        }
    }
    let mut grammar = Grammar { is_broken: true, ..Grammar::default() };
    for name in names {
        if grammar.nonterminal(&name).is_none() {
            let (docs, origin, includes, forms) = Default::default();
            grammar.nonterminals.push(Nonterminal {
                docs,
                name,
                origin,
                is_struct: false,
                includes,
                forms,
            });
        }
    }
    let inherited = sources.iter().flat_map(|source| source.terminals.iter().cloned());
    for terminal in declaration.terminals().into_iter().chain(inherited) {
        if !grammar.terminals.contains(&terminal) && grammar.nonterminal(&terminal).is_none() {
            grammar.terminals.push(terminal);
        }
    }
    (declaration, grammar)
}

/// The items of the language. `broken` must bring the name `__Broken` into scope.
pub(super) fn items(grammar: &Grammar, broken: &TokenStream) -> TokenStream {
    let types: Vec<_> = grammar.nonterminals.iter().map(|each| &each.name).collect();
    let form_enums = types.iter().map(|name| names::form_enum(name));
    let [visits, walks] = ["visit", "walk"]
        .map(|prefix| types.iter().map(|name| names::prefixed(prefix, name)).collect::<Vec<_>>());
    let mutable_walks = walks.iter().map(|walk| format_ident!("{walk}_mut"));
    quote! {
        #broken
        #(pub use self::{__Broken as #types, __Broken as #form_enums};)*
        pub trait Visit<'tree> { #(fn #visits(&mut self, _: &'tree __Broken) {})* }
        pub trait VisitMut { #(fn #visits(&mut self, _: &mut __Broken) {})* }
        #(pub fn #walks<V: ?Sized>(_: &mut V, _: &__Broken) {})*
        #(pub fn #mutable_walks<V: ?Sized>(_: &mut V, _: &mut __Broken) {})*
    }
}

/// Reports `error`, and makes `__Broken` of that.
pub(super) fn report(error: syn::Error) -> TokenStream {
    let error = error.into_compile_error();
    quote!(mod __failed { #error } pub use __failed::__Broken;)
}
