//! `#[translate]`: adds the methods that the user's `impl` block leaves out.

mod defaults;
mod methods;

use crate::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Ident, ItemImpl, Path, Result, Token, Type, parenthesized};

/// The arguments of the attribute.
pub struct Arguments {
    pub from: Path,
    pub to: Path,
    pub error: Option<Type>,
    /// Nonterminals that translate to one of another name.
    renamed: Vec<(Ident, Ident)>,
}

/// Keeps the block as it was written, so that editors understand it, and asks for both grammars.
pub fn request_grammars(arguments: TokenStream, block: TokenStream) -> Result<TokenStream> {
    let Arguments { from, to, .. } = syn::parse2(arguments.clone())?;
    Ok(quote! {
        #block
        #to::__grammar! {
            [#from::__grammar] [[::nanopass::__private::generate_defaults] []] (#arguments) #block
        }
    })
}

/// Continues [`request_grammars`], now that each language has put its grammar in front.
pub fn generate_defaults(input: TokenStream) -> Result<TokenStream> {
    let generate = |input: ParseStream| {
        let (source, target): (Grammar, Grammar) = (input.parse()?, input.parse()?);
        let arguments;
        parenthesized!(arguments in input);
        let block: ItemImpl = input.parse()?;
        defaults::generate(&source, &target, &arguments.parse()?, &block)
    };
    generate.parse2(input)
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> Result<Arguments> {
        let from = input.parse()?;
        input.parse::<Token![=>]>()?;
        let mut arguments =
            Arguments { from, to: input.parse()?, error: None, renamed: Vec::new() };
        while input.parse::<Option<Token![,]>>()?.is_some() {
            let name: Ident = input.parse()?;
            if name == "error" {
                input.parse::<Token![=]>()?;
                arguments.error = Some(input.parse()?);
            } else {
                input.parse::<Token![=>]>()?;
                arguments.renamed.push((name, input.parse()?));
            }
        }
        Ok(arguments)
    }
}
