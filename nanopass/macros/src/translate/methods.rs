//! What the user wrote in a `#[translate]` block.

use super::written::parameters;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::HashSet;
use syn::{Attribute, FnArg, ForeignItemFn, Ident, ImplItem, ItemImpl, Pat, PatType, ReturnType};
use syn::{Signature, Type, Visibility};

pub(crate) struct Methods {
    pub all: Vec<Method>,
    /// Every word that follows a `.` or a `:`.
    called: HashSet<String>,
}

pub(crate) struct Method {
    pub name: String,
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub signature: Signature,
    /// Without one, it asks for a generated method.
    pub has_body: bool,
}

impl Methods {
    pub(crate) fn of(block: &ItemImpl) -> Methods {
        let methods = block.items.iter().filter_map(|item| {
            let (attributes, visibility, signature, has_body) = match item {
                ImplItem::Fn(it) => (it.attrs.clone(), it.vis.clone(), it.sig.clone(), true),
                _ => without_body(item).map(|it| (it.attrs, it.vis, it.sig, false))?,
            };
            Some(Method {
                name: signature.ident.to_string(),
                attributes,
                visibility,
                signature,
                has_body,
            })
        });
        // Closures often get the pass under another name, so any method call counts.
        let words = words(block.to_token_stream());
        let called = words.windows(2).filter(|pair| pair[0] == "." || pair[0] == ":");
        Methods { all: methods.collect(), called: called.map(|pair| pair[1].clone()).collect() }
    }

    pub(crate) fn get(&self, name: impl ToString) -> Option<&Method> {
        let name = name.to_string();
        self.all.iter().find(|method| method.name == name)
    }

    pub(crate) fn calls(&self, name: &Ident) -> bool {
        self.called.contains(&name.to_string())
    }
}

impl Method {
    /// Those after `self`.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = &PatType> {
        self.signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(typed) => Some(typed),
            FnArg::Receiver(_) => None,
        })
    }

    pub(crate) fn is_fallible(&self) -> bool {
        success_type(&self.signature.output).is_some()
    }

    /// What it gives when it does not fail.
    pub(crate) fn result(&self) -> Type {
        match (success_type(&self.signature.output), &self.signature.output) {
            (Some(success), _) => success.clone(),
            (None, ReturnType::Type(_, result)) => (**result).clone(),
            (None, ReturnType::Default) => {
                syn::parse_quote_spanned!(self.signature.ident.span()=> ())
            }
        }
    }

    pub(crate) fn rule_attribute(&self) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| is_rule(attribute))
    }
}

/// The name of a parameter. That of `(body, free): (Expr, Free)` is `body`.
pub(super) fn name_of(parameter: &Pat) -> Option<&Ident> {
    match parameter {
        Pat::Ident(variable) => Some(&variable.ident),
        Pat::Tuple(tuple) => name_of(tuple.elems.first()?),
        _ => None,
    }
}

/// The `T` of a return type that is written `Result<T, ..>`.
pub(crate) fn success_type(output: &ReturnType) -> Option<&Type> {
    let ReturnType::Type(_, output) = output else { return None };
    let Type::Path(path) = &**output else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == "Result")?;
    parameters(&last.arguments).first().copied()
}

/// The block without what only the macro understands.
pub(super) fn plain_rust(mut block: ItemImpl) -> ItemImpl {
    block.items.retain(|item| without_body(item).is_none());
    for item in &mut block.items {
        if let ImplItem::Fn(method) = item {
            method.attrs.retain(|attribute| !is_rule(attribute));
        }
    }
    block
}

/// Whether the block mentions a field of `self`.
pub(super) fn has_state(block: &ItemImpl) -> bool {
    let words = words(block.to_token_stream());
    words.windows(4).any(|it| it[0] == "self" && it[1] == "." && it[3] != "(")
}

fn is_rule(attribute: &Attribute) -> bool {
    attribute.path().is_ident("rule")
}

fn without_body(item: &ImplItem) -> Option<ForeignItemFn> {
    let ImplItem::Verbatim(tokens) = item else { return None };
    syn::parse2(tokens.clone()).ok()
}

/// The tokens as text. Of the brackets only parentheses are told apart, and of the literals none.
pub(super) fn words(tokens: TokenStream) -> Vec<String> {
    fn add(tokens: TokenStream, words: &mut Vec<String>) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => {
                    let is_call = group.delimiter() == proc_macro2::Delimiter::Parenthesis;
                    words.push(if is_call { "(" } else { "{" }.to_owned());
                    add(group.stream(), words);
                    words.push(")".to_owned());
                }
                TokenTree::Ident(name) => words.push(name.to_string()),
                TokenTree::Punct(mark) => words.push(mark.as_char().to_string()),
                TokenTree::Literal(_) => words.push("0".to_owned()),
            }
        }
    }
    let mut words = Vec::new();
    add(tokens, &mut words);
    words
}
