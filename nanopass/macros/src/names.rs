//! How the names in a declaration become the names of generated items.

use heck::{ToKebabCase, ToSnakeCase};
use proc_macro2::Span;
use quote::format_ident;
use syn::{Attribute, Expr, ExprLit, Ident, Lit};

/// `IfThen` gives `if_then`. A keyword gets an underscore: `If` gives `if_`.
pub fn function(name: &Ident) -> Ident {
    let snake = name.to_string().to_snake_case();
    syn::parse_str(&snake).unwrap_or_else(|_| Ident::new(&format!("{snake}_"), Span::call_site()))
}

/// `on` and `IfThen` give `on_if_then`.
pub fn prefixed(prefix: &str, name: &Ident) -> Ident {
    format_ident!("{prefix}_{}", name.to_string().to_snake_case())
}

/// `IfThen` gives `if-then`, as in IR text and on a command line.
pub fn text(name: &Ident) -> String {
    name.to_string().to_kebab_case()
}

/// `Expr` gives `ExprForm`.
pub fn form_enum(nonterminal: &Ident) -> Ident {
    format_ident!("{nonterminal}Form")
}

/// The text of the doc comment among `attributes`.
pub fn description(attributes: &[Attribute]) -> String {
    let lines =
        attributes.iter().filter(|each| each.path().is_ident("doc")).filter_map(|each| match &each
            .meta
            .require_name_value()
            .ok()?
            .value
        {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value().trim().to_owned()),
            _ => None,
        });
    lines.collect::<Vec<_>>().join("\n")
}
