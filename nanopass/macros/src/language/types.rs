//! The Rust types of a nonterminal, with their constructors.

use crate::grammar::{Field, Form, Grammar, Nonterminal};
use crate::names;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn define(grammar: &Grammar, nonterminal: &Nonterminal) -> TokenStream {
    let name = &nonterminal.name;
    let definition =
        if nonterminal.is_struct { define_struct(nonterminal) } else { define_enum(nonterminal) };
    let constructors = nonterminal.forms.iter().map(|form| constructor(nonterminal, form));
    let conversions = conversions(grammar, nonterminal);
    let parts: Vec<_> = match nonterminal.is_struct {
        true => nonterminal.forms[0].field_names().iter().map(|name| quote!(#name)).collect(),
        false => vec![quote!(form)],
    };
    quote! {
        #definition
        #conversions

        #[allow(dead_code, clippy::too_many_arguments, clippy::should_implement_trait)]
        impl #name {
            #(#constructors)*

            /// The same node, at `span`.
            pub fn at(self, span: ::nanopass::Span) -> Self {
                Self { span, ..self }
            }
        }

        // A derived one would be compiled again in each crate that uses it.
        impl ::std::clone::Clone for #name {
            #[inline(never)]
            fn clone(&self) -> Self {
                Self { span: self.span, #(#parts: ::std::clone::Clone::clone(&self.#parts)),* }
            }
        }

        impl ::std::cmp::PartialEq for #name {
            fn eq(&self, other: &Self) -> bool {
                ::nanopass::__private::equal(self, other)
            }
        }

        impl ::std::cmp::Eq for #name {}

        impl ::std::hash::Hash for #name {
            fn hash<H: ::std::hash::Hasher>(&self, state: &mut H) {
                ::nanopass::__private::hash(self, state);
            }
        }

        impl ::std::fmt::Display for #name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                ::nanopass::__private::display(self, f)
            }
        }

        impl ::std::fmt::Debug for #name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                ::std::fmt::Display::fmt(self, f)
            }
        }
    }
}

fn define_struct(Nonterminal { docs, name, forms, .. }: &Nonterminal) -> TokenStream {
    let fields = forms[0].fields.iter();
    let fields = fields.map(|Field { docs, name, shape, .. }| quote!(#(#docs)* pub #name: #shape));
    quote! {
        #(#docs)*
        #[allow(missing_docs, unreachable_pub)]
        pub struct #name {
            /// Where it comes from.
            pub span: ::nanopass::Span,
            #(#fields),*
        }
    }
}

fn define_enum(Nonterminal { docs, name, forms, .. }: &Nonterminal) -> TokenStream {
    let form_enum = names::form_enum(name);
    let summary = format!("The forms of [`{name}`].");
    let variants = forms.iter().map(|Form { docs, name, fields, .. }| {
        if fields.is_empty() {
            return quote!(#(#docs)* #name);
        }
        let fields =
            fields.iter().map(|Field { docs, name, shape, .. }| quote!(#(#docs)* #name: #shape));
        quote!(#(#docs)* #name { #(#fields),* })
    });
    quote! {
        #(#docs)*
        #[allow(missing_docs, unreachable_pub)]
        pub struct #name {
            /// Where it comes from.
            pub span: ::nanopass::Span,
            /// What it is.
            pub form: Box<#form_enum>,
        }

        #[doc = #summary]
        #[derive(Clone)]
        #[allow(missing_docs, unreachable_pub, clippy::large_enum_variant)]
        pub enum #form_enum { #(#variants),* }

        impl From<#form_enum> for #name {
            fn from(form: #form_enum) -> Self {
                Self { span: ::nanopass::Span::NONE, form: Box::new(form) }
            }
        }
    }
}

fn constructor(nonterminal: &Nonterminal, form: &Form) -> TokenStream {
    let parameters = form.fields.iter().map(|Field { name, shape, .. }| quote!(#name: #shape));
    let (path, fields) = (nonterminal.path_of(form), form.field_names());
    let summary = format!("Builds [`{}`], with no span.", path.to_string().replace(' ', ""));
    let (function, body) = if nonterminal.is_struct {
        (quote!(new), quote!(Self { span: ::nanopass::Span::NONE, #(#fields),* }))
    } else {
        let function = names::function(&form.name);
        (quote!(#function), quote!(Self::from(#path { #(#fields),* })))
    };
    quote! {
        #[doc = #summary]
        #[inline]
        pub fn #function(#(#parameters),*) -> Self { #body }
    }
}

/// Between a nonterminal and those that it includes, and from the terminals of its bare forms.
fn conversions(grammar: &Grammar, outer: &Nonterminal) -> TokenStream {
    let (name, mut conversions) = (&outer.name, TokenStream::new());
    let fill = |part, node: TokenStream| {
        quote! {
            impl ::nanopass::__private::Fill<#name> for #part {
                #[inline]
                fn fill(self) -> #name { #node }
            }
        }
    };
    let mut terminals = Vec::new();
    for form in outer.forms.iter().filter(|_| !outer.is_struct) {
        if let Some(terminal) = form.transparent().filter(|it| !terminals.contains(it)) {
            let constructor = names::function(&form.name);
            conversions.extend(fill(terminal, quote!(#name::#constructor(self))));
            terminals.push(terminal);
        }
    }
    for part in grammar.included_in(name) {
        let inner = grammar.nonterminal(part).expect("the grammar is valid");
        let [narrow, wide] = [inner, outer].map(|nonterminal| {
            let forms = inner.forms.iter();
            let spell = |form| (nonterminal.path_of(form), form.field_names());
            forms
                .map(spell)
                .map(|(path, fields)| quote!(#path { #(#fields),* }))
                .collect::<Vec<_>>()
        });
        conversions.extend(fill(part, quote!(self.into())));
        conversions.extend(quote! {
            impl From<#part> for #name {
                fn from(__node: #part) -> Self {
                    Self::from(match *__node.form { #(#narrow => #wide,)* }).at(__node.span)
                }
            }

            impl TryFrom<#name> for #part {
                /// The node, as it was.
                type Error = #name;

                #[allow(unreachable_patterns)]
                fn try_from(__node: #name) -> ::std::result::Result<Self, #name> {
                    match *__node.form {
                        #(#wide => Ok(Self::from(#narrow).at(__node.span)),)*
                        _ => Err(__node),
                    }
                }
            }
        });
    }
    conversions
}
