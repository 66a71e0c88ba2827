//! The traits `Visit` and `VisitMut`, the `walk` functions that are their defaults, and the visitors
//! that call a closure.

use super::reflection::pattern;
use crate::grammar::{Grammar, Nonterminal, Shape};
use crate::names;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Ident;

pub(super) fn define(grammar: &Grammar) -> TokenStream {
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
    [shared.define(), mutable.define(), closures(grammar)].into_iter().collect()
}

fn closures(grammar: &Grammar) -> TokenStream {
    let types: Vec<_> = grammar.nonterminals.iter().map(|each| &each.name).collect();
    let [visits, walks] = ["visit", "walk"]
        .map(|prefix| types.iter().map(|name| names::prefixed(prefix, name)).collect::<Vec<_>>());
    let mutable_walks = walks.iter().map(|walk| format_ident!("{walk}_mut"));
    quote! {
        impl<'tree, __N: ::nanopass::Node> Visit<'tree> for ::nanopass::__private::Walker<'tree, '_, __N> {
            #(fn #visits(&mut self, node: &'tree #types) {
                if self.enter(node) { #walks(self, node) }
            })*
        }

        impl<__N: ::nanopass::Node> VisitMut for ::nanopass::__private::Rewriter<'_, __N> {
            #(fn #visits(&mut self, node: &mut #types) {
                #mutable_walks(self, node);
                self.leave(node.span, node);
            })*
        }
    }
}

/// `impl Node`, which hands the node to the visitors of [`closures`].
pub(super) fn implement_node(
    grammar: &Grammar,
    Nonterminal { name, .. }: &Nonterminal,
) -> TokenStream {
    let visit = names::prefixed("visit", name);
    let parts = grammar.reachable_from(name).into_iter();
    let parts = parts.filter(|part| grammar.nonterminal(part).is_some());
    quote! {
        impl ::nanopass::Node for #name {
            fn accept<'tree, __N: ::nanopass::Node>(
                &'tree self,
                walker: &mut ::nanopass::__private::Walker<'tree, '_, __N>,
            ) {
                Visit::#visit(walker, self);
            }

            fn accept_mut<__N: ::nanopass::Node>(
                &mut self,
                rewriter: &mut ::nanopass::__private::Rewriter<'_, __N>,
            ) {
                VisitMut::#visit(rewriter, self);
            }
        }

        #(impl ::nanopass::Contains<#parts> for #name {})*
    }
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
