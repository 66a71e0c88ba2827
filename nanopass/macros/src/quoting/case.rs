//! `case!`: a `match` whose patterns may nest.

use super::pattern::{allowances, alternatives, head};
use super::{Language, module_of, prefix_of};
use crate::callback;
use crate::grammar::Shape;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::ParseStream;
use syn::{Error, Expr, ExprMatch, Ident, Path, Result};

pub(crate) fn request(input: TokenStream) -> Result<TokenStream> {
    let module = module_of(&first_form(&syn::parse2(input.clone())?)?);
    Ok(callback::request(&[module], false, "case_in", &input))
}

fn first_form(matching: &ExprMatch) -> Result<Path> {
    let mut patterns = matching.arms.iter().flat_map(|arm| alternatives(&arm.pat));
    let message = "no arm has a form, as in `from::If(test, _, _)`";
    patterns.find_map(head).ok_or_else(|| Error::new(matching.match_token.span, message))
}

/// Continues [`request`], now that the grammar stands in front.
///
/// The result is one `match` on the outermost form, so rustc checks that no form is left out.
pub(crate) fn expand(input: ParseStream) -> Result<TokenStream> {
    let (grammar, matching): (_, ExprMatch) =
        (callback::grammars(input)?.remove(0), input.parse()?);
    let path = first_form(&matching)?;
    let prefix = &prefix_of(&module_of(&path));
    if grammar.is_broken {
        return Ok(quote!(#prefix __Broken::new()));
    }
    let language = Language { grammar: &grammar, prefix };
    let nonterminal = language.root(&path)?;
    let [node, part] = ["__node", "__part"].map(|name| Ident::new(name, Span::call_site()));
    // A variable is moved only by an arm that takes it apart, so the others can still use it.
    let (borrows, start, subject) = match &*matching.expr {
        Expr::Path(variable) => (false, None, quote!(#variable)),
        other => {
            (matches!(other, Expr::Reference(_)), Some(quote!(let #node = #other;)), quote!(#node))
        }
    };
    let reference = if borrows { subject.clone() } else { quote!(&#subject) };

    let mut arms = Vec::new();
    for arm in &matching.arms {
        for alternative in alternatives(&arm.pat) {
            let pattern = language.pattern(&Shape::Named(nonterminal.name.clone()), alternative)?;
            let outermost = pattern.form().map_or(quote!(_), |form| {
                let path = nonterminal.path_of(form);
                quote!(#prefix #path { .. })
            });
            let guard = arm.guard.as_ref().map(|(_, guard)| quote!((#guard)));
            let test = (guard.is_some() || !pattern.is_shallow()).then(|| {
                let test = pattern.test(prefix, &part, guard.unwrap_or(quote!(true)));
                quote!(if { let #part = #reference; #test })
            });
            let take = (!pattern.variables().is_empty()).then(|| {
                let statements = pattern.take(prefix, &part, borrows);
                quote!(let #part = #subject; #statements)
            });
            let (body, allowances) = (&arm.body, allowances());
            arms.push(quote!(#allowances #outermost #test => { #take #body }));
        }
    }
    let (inside, keyword) = (nonterminal.inside(&subject), matching.match_token);
    Ok(quote!({ #start #keyword &#inside { #(#arms)* } }))
}
