//! The Rust types of a nonterminal, with their constructors.

use crate::grammar::{Field, Form, Nonterminal};
use crate::names;
use proc_macro2::TokenStream;
use quote::quote;

pub fn define(nonterminal: &Nonterminal) -> TokenStream {
    let name = &nonterminal.name;
    let definition =
        if nonterminal.is_struct { define_struct(nonterminal) } else { define_enum(nonterminal) };
    let constructors = nonterminal.forms.iter().map(|form| constructor(nonterminal, form));
    quote! {
        #definition

        #[allow(dead_code, clippy::too_many_arguments, clippy::should_implement_trait)]
        impl #name {
            #(#constructors)*

            /// The same node, at `span`.
            pub fn at(self, span: ::nanopass::Span) -> Self {
                Self { span, ..self }
            }
        }

        impl ::std::cmp::PartialEq for #name {
            fn eq(&self, other: &Self) -> bool {
                ::nanopass::Syntax::to_term(self) == ::nanopass::Syntax::to_term(other)
            }
        }

        impl ::std::fmt::Display for #name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                ::std::fmt::Display::fmt(&::nanopass::Syntax::to_term(self), f)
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
    let fields = fields.map(|Field { docs, name, shape }| quote!(#(#docs)* pub #name: #shape));
    quote! {
        #(#docs)*
        #[derive(Clone)]
        #[allow(missing_docs)]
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
    let variants = forms.iter().map(|Form { docs, name, fields, .. }| match fields.len() {
        0 => quote!(#(#docs)* #name),
        _ => quote!(#(#docs)* #name { #(#fields),* }),
    });
    quote! {
        #(#docs)*
        #[derive(Clone)]
        #[allow(missing_docs)]
        pub struct #name {
            /// Where it comes from.
            pub span: ::nanopass::Span,
            /// What it is.
            pub form: Box<#form_enum>,
        }

        #[doc = #summary]
        #[derive(Clone)]
        #[allow(missing_docs, clippy::large_enum_variant)]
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
