//! `impl Syntax` for a nonterminal: to and from terms, and the inheriting of spans.
//!
//! Locals start with two underscores, so that they cannot collide with the name of a field.

use crate::grammar::{Form, Nonterminal, Shape};
use crate::names;
use proc_macro2::TokenStream;
use quote::quote;

pub fn implement(nonterminal: &Nonterminal) -> TokenStream {
    let name = &nonterminal.name;
    let forms = &nonterminal.forms;
    let patterns: Vec<_> = forms.iter().map(|form| pattern(nonterminal, form)).collect();
    let terms = forms.iter().map(to_term);
    let fields = forms.iter().map(Form::field_names);
    let (shared, mutable) = if nonterminal.is_struct {
        (quote!(self), quote!(self))
    } else {
        (quote!(&*self.form), quote!(&mut *self.form))
    };
    let from_term = from_term(nonterminal);
    quote! {
        impl ::nanopass::Syntax for #name {
            fn to_term(&self) -> ::nanopass::Term {
                match #shared { #(#patterns => #terms,)* }
            }

            fn from_term(
                __term: &::nanopass::Term,
            ) -> ::std::result::Result<Self, ::nanopass::Diagnostic> {
                #from_term
            }

            fn inherit_span(&mut self, span: ::nanopass::Span) {
                if self.span.is_none() && !span.is_none() {
                    self.span = span;
                    match #mutable {
                        #(#patterns => { #(::nanopass::Syntax::inherit_span(#fields, span);)* })*
                    }
                }
            }
        }
    }
}

/// Matches `form`, and binds each field to its own name.
pub fn pattern(nonterminal: &Nonterminal, form: &Form) -> TokenStream {
    let (path, fields) = (nonterminal.path_of(form), form.field_names());
    quote!(#path { #(#fields,)* .. })
}

fn to_term(form: &Form) -> TokenStream {
    let fields = form.field_names();
    if form.bare {
        return quote!(::nanopass::Term { span: self.span, ..::nanopass::Syntax::to_term(#(#fields)*) });
    }
    let head = names::text(&form.name);
    let terms = match fields.split_last() {
        Some((last, others)) if form.is_spliced() => {
            quote!(::nanopass::__private::splice([#(::nanopass::Syntax::to_term(#others)),*], #last))
        }
        _ => quote!(vec![#(::nanopass::Syntax::to_term(#fields)),*]),
    };
    quote!(::nanopass::__private::form_term(self.span, #head, #terms))
}

fn from_term(nonterminal: &Nonterminal) -> TokenStream {
    let (bare, headed): (Vec<&Form>, Vec<&Form>) =
        nonterminal.forms.iter().partition(|form| form.bare);
    let heads: Vec<String> = headed.iter().map(|form| names::text(&form.name)).collect();
    let nodes = headed.iter().map(|form| {
        let fields = form.fields.iter().map(|field| {
            let (name, text) = (&field.name, field.name.to_string());
            match field.shape {
                Shape::Vec(_) if form.is_spliced() => quote!(#name: __fields.rest()?),
                _ => quote!(#name: __fields.one(#text)?),
            }
        });
        let path = nonterminal.path_of(form);
        if nonterminal.is_struct {
            quote!(#path { span: __term.span, #(#fields),* })
        } else {
            quote!(Self::from(#path { #(#fields),* }))
        }
    });
    let bare_attempts = bare.iter().map(|form| {
        let (path, field) = (nonterminal.path_of(form), &form.fields[0].name);
        quote! {
            if let Some(#field) = ::nanopass::Syntax::try_from_term(__term) {
                return Ok(Self::from(#path { #field }).at(__term.span));
            }
        }
    });
    let expected = format!("a form of {} ({})", nonterminal.name, heads.join(", "));
    quote! {
        #[allow(unused_mut)]
        let (__head, mut __fields) = ::nanopass::__private::Fields::of(__term);
        let __node: Self = match __head {
            #(Some(#heads) => #nodes,)*
            _ => {
                #(#bare_attempts)*
                return Err(::nanopass::__private::unexpected(__term, #expected));
            }
        };
        #[allow(unreachable_code)]
        __fields.finish().map(|()| __node.at(__term.span))
    }
}
