//! `language!`: applies a declaration to its parent's grammar, and emits the result.

mod declaration;
mod syntax;
mod types;
mod validate;
mod visitors;

use crate::grammar::{Grammar, Shape};
use crate::names;
use declaration::Declaration;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Result;
use syn::parse::{ParseStream, Parser};

pub fn declare(input: TokenStream) -> Result<TokenStream> {
    let declaration: Declaration = syn::parse2(input.clone())?;
    match &declaration.parent {
        Some(parent) => Ok(quote! {
            #parent::__grammar! { [::nanopass::__private::extend_language] [] #input }
        }),
        None => emit(&declaration, Grammar::default()),
    }
}

/// Continues [`declare`], now that the parent has put its grammar in front of the declaration.
pub fn extend(input: TokenStream) -> Result<TokenStream> {
    let both = |input: ParseStream| Ok((input.parse()?, input.parse()?));
    let (inherited, declaration) = both.parse2(input)?;
    emit(&declaration, inherited)
}

fn emit(declaration: &Declaration, inherited: Grammar) -> Result<TokenStream> {
    let inherited_terminals = inherited.terminals.clone();
    let grammar = declaration.apply_to(inherited)?;
    validate::validate(&grammar)?;

    let parent = &declaration.parent;
    let imports = &declaration.imports;
    let redeclared = declaration.terminals();
    let terminals = inherited_terminals
        .iter()
        .filter(|name| !redeclared.contains(name) && grammar.terminals.contains(name));
    let nonterminals = grammar.nonterminals.iter().map(|nonterminal| {
        if nonterminal.origin == declaration.origin() {
            return [types::define(nonterminal), syntax::implement(nonterminal)]
                .into_iter()
                .collect();
        }
        let name = &nonterminal.name;
        let form_enum = (!nonterminal.is_struct).then(|| names::form_enum(name));
        quote!(#[allow(unused_imports)] pub use #parent::{#name, #form_enum};)
    });
    let visitors = visitors::define(&grammar);
    let ir = implement_ir(declaration, &grammar);
    let callback = format_ident!("__nanopass_grammar_{}", declaration.name);
    Ok(quote! {
        #(pub use #imports;)*
        #(#[allow(unused_imports)] pub use #parent::#terminals;)*
        #(#nonterminals)*
        #visitors
        #ir

        #[doc(hidden)]
        #[macro_export]
        macro_rules! #callback {
            ([$($callback:tt)*] [$($before:tt)*] $($after:tt)*) => {
                $($callback)*! { $($before)* #grammar $($after)* }
            };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        pub use #callback as __grammar;
    })
}

fn implement_ir(declaration: &Declaration, grammar: &Grammar) -> TokenStream {
    let name = names::text(&declaration.name);
    let description = names::description(&declaration.docs);
    let parent = match &declaration.parent {
        Some(parent) => quote!(Some(<#parent::Program as ::nanopass::Ir>::INFO)),
        None => quote!(None),
    };
    let grammar = grammar_as_data(grammar);
    let verify = declaration.verifier.iter();
    let run = declaration.interpreter.iter();
    quote! {
        impl ::nanopass::Ir for Program {
            const INFO: &'static ::nanopass::IrInfo = &::nanopass::IrInfo {
                name: #name,
                description: #description,
                parent: #parent,
                grammar: #grammar,
            };

            fn parse(
                text: &str,
                file: ::nanopass::FileId,
            ) -> ::std::result::Result<Self, ::nanopass::Diagnostic> {
                ::nanopass::Syntax::from_term(&::nanopass::Term::parse(text, file)?)
            }

            fn size(&self) -> usize {
                ::nanopass::Syntax::to_term(self).size()
            }

            fn is_identical(&self, other: &Self) -> bool {
                self == other
            }

            fn as_tree(&self) -> Option<::nanopass::Term> {
                Some(::nanopass::Syntax::to_term(self))
            }

            fn from_tree(tree: &::nanopass::Term) -> Option<Self> {
                ::nanopass::Syntax::from_term(tree).ok()
            }

            #(fn verify(&self) -> ::std::result::Result<(), ::nanopass::Diagnostic> {
                #verify(self)
            })*

            #(fn run(&self, input: &::nanopass::Input) -> Option<::nanopass::Outcome> {
                Some(#run(self, input))
            })*
        }
    }
}

fn grammar_as_data(grammar: &Grammar) -> TokenStream {
    let nonterminals = grammar.nonterminals.iter().map(|nonterminal| {
        let forms = nonterminal.forms.iter().map(|form| {
            let fields = form.fields.iter().map(|field| {
                let name = field.name.to_string();
                let shape = match &field.shape {
                    Shape::Vec(item) if form.is_spliced() => format!("{item}..."),
                    shape => shape.to_string(),
                };
                quote!(::nanopass::__private::Field { name: #name, shape: #shape })
            });
            let (name, bare) = (names::text(&form.name), form.bare);
            quote! {
                ::nanopass::__private::Form {
                    name: #name, bare: #bare, fields: &[#(#fields),*]
                }
            }
        });
        let name = nonterminal.name.to_string();
        quote!(::nanopass::__private::Nonterminal { name: #name, forms: &[#(#forms),*] })
    });
    quote!(::nanopass::Grammar::Tree(&[#(#nonterminals),*]))
}
