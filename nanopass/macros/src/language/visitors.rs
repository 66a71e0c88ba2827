//! The traits `Visit` and `VisitMut`, and the `walk` functions that are their defaults.

use super::syntax::pattern;
use crate::grammar::{Grammar, Shape};
use crate::names;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Ident;

pub fn define(grammar: &Grammar) -> TokenStream {
    let shared = Visitor {
        grammar,
        header: quote! {
            /// Looks at a tree. Each method visits the node's children unless it is overridden.
            #[allow(dead_code)]
            pub trait Visit<'tree>
        },
        generics: quote!(<'tree, V: Visit<'tree> + ?Sized>),
        reference: quote!(&'tree),
        borrow: quote!(&),
        suffix: "",
    };
    let mutable = Visitor {
        grammar,
        header: quote! {
            /// Changes a tree in place. Each method visits the node's children unless it is overridden.
            #[allow(dead_code)]
            pub trait VisitMut
        },
        generics: quote!(<V: VisitMut + ?Sized>),
        reference: quote!(&mut),
        borrow: quote!(&mut),
        suffix: "_mut",
    };
    [shared.define(), mutable.define()].into_iter().collect()
}

struct Visitor<'a> {
    grammar: &'a Grammar,
    header: TokenStream,
    generics: TokenStream,
    reference: TokenStream,
    borrow: TokenStream,
    suffix: &'a str,
}

impl Visitor<'_> {
    fn define(&self) -> TokenStream {
        let Visitor { grammar, header, generics, reference, borrow, suffix } = self;
        let (mut methods, mut walks) = (Vec::new(), Vec::new());
        for nonterminal in &grammar.nonterminals {
            let name = &nonterminal.name;
            let visit = names::prefixed("visit", name);
            let walk = format_ident!("{}{suffix}", names::prefixed("walk", name));
            let node =
                if nonterminal.is_struct { quote!(__node) } else { quote!(#borrow *__node.form) };
            let arms = nonterminal.forms.iter().map(|form| {
                let pattern = pattern(nonterminal, form);
                let visits = form.fields.iter().map(|field| self.visit(&field.shape, &field.name));
                quote!(#pattern => { #(#visits)* })
            });
            methods.push(quote! {
                /// Visits one node.
                fn #visit(&mut self, node: #reference #name) { #walk(self, node) }
            });
            walks.push(quote! {
                /// Visits the children of a node, in order.
                #[allow(dead_code, unused_variables)]
                pub fn #walk #generics(__visitor: &mut V, __node: #reference #name) {
                    match #node { #(#arms)* }
                }
            });
        }
        quote!(#header { #(#methods)* } #(#walks)*)
    }

    /// Visits the nodes in `value`, which is a reference to a `shape`.
    fn visit(&self, shape: &Shape, value: &Ident) -> TokenStream {
        if shape.names().iter().all(|name| self.grammar.nonterminal(name).is_none()) {
            return TokenStream::new();
        }
        match shape {
            Shape::Named(name) => {
                let method = names::prefixed("visit", name);
                quote!(__visitor.#method(#value);)
            }
            Shape::Vec(item) => {
                let visit = self.visit(item, value);
                quote!(for #value in #value { #visit })
            }
            Shape::Option(item) => {
                let visit = self.visit(item, value);
                quote!(if let Some(#value) = #value { #visit })
            }
            Shape::Tuple(items) => {
                let parts: Vec<_> =
                    (0..items.len()).map(|index| format_ident!("{value}_{index}")).collect();
                let visits = items.iter().zip(&parts).map(|(item, part)| self.visit(item, part));
                quote!(let (#(#parts),*) = #value; #(#visits)*)
            }
        }
    }
}
