//! How a macro gets hold of a grammar.
//!
//! A procedural macro cannot look at another item. So each language exports a `macro_rules!` named
//! `__grammar`, which puts its grammar in front of some tokens and hands both to a macro of the
//! caller's choice. That may be another `__grammar`, so a chain of them gathers several.

use crate::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Result;
use syn::parse::ParseStream;

/// Calls the hidden macro `receiver` with the grammars of `modules`, in order, and then `rest`.
///
/// `rest` must not start with a brace. An empty module stands for a `__grammar` that is in scope.
pub(crate) fn request(
    modules: &[impl ToTokens],
    with_docs: bool,
    receiver: &str,
    rest: &TokenStream,
) -> TokenStream {
    let receiver = format_ident!("{receiver}");
    let (mut callee, mut before) = (quote!(::nanopass::__private::#receiver), quote!());
    for module in modules {
        let module = module.to_token_stream();
        before = quote!(#with_docs [#callee] [#before]);
        callee = if module.is_empty() { quote!(__grammar) } else { quote!(#module::__grammar) };
    }
    quote!(#callee! { #before #rest })
}

/// Reads the grammars that [`request`] has gathered.
pub(crate) fn grammars(input: ParseStream) -> Result<Vec<Grammar>> {
    let mut grammars = Vec::new();
    while input.peek(syn::token::Brace) {
        grammars.push(input.parse()?);
    }
    Ok(grammars)
}
