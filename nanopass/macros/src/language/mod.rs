//! `language!`: applies a declaration to the grammars that it builds on, and emits the result.

mod broken;
mod changes;
mod declaration;
mod hooks;
mod reflection;
mod types;
mod union;
mod validate;
mod visitors;

pub(crate) use validate::is_built_in;

use crate::grammar::{Grammar, Nonterminal};
use crate::{callback, names};
use declaration::{Basis, Declaration, Header};
use hooks::Purpose;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::ParseStream;
use syn::{Ident, Result};

pub(crate) fn declare(input: TokenStream) -> Result<TokenStream> {
    match syn::parse2::<Header>(input.clone()) {
        Ok(header) if header.sources().is_empty() => Ok(emit(&header, &[])),
        Ok(header) => {
            Ok(callback::request(header.sources(), true, "extend_language", &quote!((#input))))
        }
        Err(error) => {
            let (name, basis) = (Ident::new("unnamed", Span::call_site()), Basis::Nothing);
            let header = Header { docs: Vec::new(), name, basis, body: input };
            Ok(emit_broken(&header, &[], &broken::report(error)))
        }
    }
}

/// Continues [`declare`], now that the grammars stand in front of the declaration.
pub(crate) fn extend(input: ParseStream) -> Result<TokenStream> {
    let grammars = callback::grammars(input)?;
    let declaration;
    syn::parenthesized!(declaration in input);
    Ok(emit(&declaration.parse()?, &grammars))
}

fn emit(header: &Header, sources: &[Grammar]) -> TokenStream {
    if let Some(position) = sources.iter().position(|source| source.is_broken) {
        let module = &header.sources()[position];
        return emit_broken(header, sources, &quote!(pub use #module::__Broken;));
    }
    emit_sound(header, sources)
        .unwrap_or_else(|error| emit_broken(header, sources, &broken::report(error)))
}

fn emit_broken(header: &Header, sources: &[Grammar], broken: &TokenStream) -> TokenStream {
    let (declaration, grammar) = broken::salvage(&header.body, sources);
    let terminals = import_terminals(header, &declaration, sources, &grammar);
    [terminals, broken::items(&grammar, broken), export(header, &grammar)].into_iter().collect()
}

fn emit_sound(header: &Header, sources: &[Grammar]) -> Result<TokenStream> {
    let mut declaration: Declaration = syn::parse2(header.body.clone())?;
    let is_union = matches!(header.basis, Basis::Members(_));
    let start = match is_union {
        true => union::unite(&header.name, sources, &mut declaration.changes)?,
        false => sources.first().cloned().unwrap_or_default(),
    };
    let mut grammar = changes::apply(header, &declaration, start)?;
    validate::validate(&grammar, is_union)?;

    let verifier =
        Purpose::Verify.implement(header, declaration.verifier.as_ref(), &grammar.verifier)?;
    let interpreter =
        Purpose::Run.implement(header, declaration.interpreter.as_ref(), &grammar.interpreter)?;
    (grammar.verifier, grammar.interpreter) = (verifier.heritage, interpreter.heritage);

    let mut items = import_terminals(header, &declaration, sources, &grammar);
    let with_variables = with_variables(&grammar);
    for nonterminal in &grammar.nonterminals {
        if nonterminal.origin == header.origin() {
            items.extend(types::define(&grammar, nonterminal));
            items.extend(reflection::implement(&grammar, nonterminal, &with_variables));
            items.extend(visitors::implement_node(&grammar, nonterminal));
        } else {
            let name = &nonterminal.name;
            let has_it = |source: &Grammar| source.nonterminal(name).is_some();
            let parent = sources.iter().position(has_it).map(|at| &header.sources()[at]);
            let form_enum = (!nonterminal.is_struct).then(|| names::form_enum(name));
            items.extend(quote!(#[allow(unused_imports, unreachable_pub)] pub use #parent::{#name, #form_enum};));
        }
    }
    for member in header.sources().iter().filter(|_| is_union) {
        items.extend(quote!(impl ::nanopass::__private::Unites<#member::Program> for Program {}));
    }
    items.extend([visitors::define(&grammar), verifier.items, interpreter.items]);
    items.extend(implement_ir(header, &grammar, [verifier.method, interpreter.method]));
    items.extend(export(header, &grammar));
    Ok(items)
}

/// The nonterminals that can have a variable somewhere in them.
fn with_variables(grammar: &Grammar) -> Vec<&Ident> {
    let fields = |it: &'_ Nonterminal| {
        it.forms.iter().flat_map(|it| &it.fields).any(|it| !it.binder.is_empty())
    };
    let direct: Vec<_> =
        grammar.nonterminals.iter().filter(|it| fields(it)).map(|it| &it.name).collect();
    let reaches = |name: &&Ident| grammar.reachable_from(name).iter().any(|it| direct.contains(it));
    grammar
        .nonterminals
        .iter()
        .map(|it| &it.name)
        .filter(|it| !direct.is_empty() && reaches(it))
        .collect()
}

fn import_terminals(
    header: &Header,
    declaration: &Declaration,
    sources: &[Grammar],
    grammar: &Grammar,
) -> TokenStream {
    let (imports, own) = (&declaration.imports, declaration.terminals());
    let inherited = grammar.terminals.iter().filter(|name| !own.contains(name)).map(|name| {
        match sources.iter().position(|source| source.terminals.contains(name)) {
            Some(position) => {
                let module = &header.sources()[position];
                quote!(#module::#name)
            }
            // Only a union has a terminal that nothing imported.
            None => quote!(::nanopass::#name),
        }
    });
    quote!(#(#[allow(unreachable_pub)] pub use #imports;)* #(#[allow(unused_imports, unreachable_pub)] pub use #inherited;)*)
}

/// The macro that hands the grammar on. See [`callback`].
fn export(header: &Header, grammar: &Grammar) -> TokenStream {
    let name = format_ident!("__nanopass_grammar_{}", header.name);
    let (documented, plain) = (grammar.tokens(true), grammar.tokens(false));
    quote! {
        #[doc(hidden)]
        #[macro_export]
        #[allow(clippy::crate_in_macro_def, non_local_definitions)]
        macro_rules! #name {
            (true [$($callback:tt)*] [$($before:tt)*] $($after:tt)*) => {
                $($callback)*! { $($before)* #documented $($after)* }
            };
            (false [$($callback:tt)*] [$($before:tt)*] $($after:tt)*) => {
                $($callback)*! { $($before)* #plain $($after)* }
            };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        pub use #name as __grammar;
    }
}

fn implement_ir(header: &Header, grammar: &Grammar, hooks: [TokenStream; 2]) -> TokenStream {
    let (name, description) = (names::text(&header.name), names::description(&header.docs));
    let parent = match header.parent() {
        Some(parent) => quote!(Some(<#parent::Program as ::nanopass::Ir>::INFO)),
        None => quote!(None),
    };
    let entry = &grammar.entry().name;
    let alias = (entry != "Program").then(
        || quote!(#[doc = "A whole program."] #[allow(dead_code)] pub type Program = #entry;),
    );
    let nonterminals = grammar.nonterminals.iter().map(|nonterminal| &nonterminal.name);
    quote! {
        #alias

        impl ::nanopass::Ir for Program {
            const INFO: &'static ::nanopass::IrInfo = &::nanopass::IrInfo {
                name: #name,
                description: #description,
                parent: #parent,
                grammar: ::nanopass::Grammar::Tree(&[
                    #(*<#nonterminals as ::nanopass::__private::Assemble>::NONTERMINAL),*
                ]),
            };

            fn parse(text: &str, file: ::nanopass::FileId) -> ::nanopass::__private::Read<Self> {
                ::nanopass::Node::from_text(text, file)
            }

            fn size(&self) -> usize {
                ::nanopass::__private::size(self)
            }

            fn is_identical(&self, other: &Self) -> bool {
                self == other
            }

            fn root(&self) -> Option<&dyn ::nanopass::__private::Tree> {
                Some(self)
            }

            fn as_tree(&self) -> Option<::nanopass::Term> {
                Some(::nanopass::Syntax::to_term(self))
            }

            fn from_tree(tree: &::nanopass::Term) -> Option<Self> {
                ::nanopass::Syntax::from_term(tree).ok()
            }

            #(#hooks)*
        }
    }
}
