//! How the names in a declaration become the names of generated items.

use heck::{ToKebabCase, ToSnakeCase};
use proc_macro2::Span;
use quote::format_ident;
use syn::{Attribute, Error, Expr, ExprLit, Ident, Lit};

/// `IfThen` gives `if_then`. A keyword gets an underscore: `If` gives `if_`.
pub(crate) fn function(name: &Ident) -> Ident {
    let snake = snake(name);
    syn::parse_str(&snake).unwrap_or_else(|_| Ident::new(&format!("{snake}_"), Span::call_site()))
}

/// `IfThen` gives `if_then`, and `If` gives `if`.
pub(crate) fn snake(name: &Ident) -> String {
    name.to_string().to_snake_case()
}

/// `on` and `IfThen` give `on_if_then`.
pub(crate) fn prefixed(prefix: &str, name: &Ident) -> Ident {
    format_ident!("{prefix}_{}", snake(name))
}

/// `IfThen` gives `if-then`, as in IR text and on a command line.
pub(crate) fn text(name: &Ident) -> String {
    name.to_string().to_kebab_case()
}

/// `Expr` gives `ExprForm`.
pub(crate) fn form_enum(nonterminal: &Ident) -> Ident {
    format_ident!("{nonterminal}Form")
}

/// The text of the doc comment among `attributes`.
pub(crate) fn description(attributes: &[Attribute]) -> String {
    let line = |doc: &Attribute| match &doc.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value().trim().to_owned()),
        _ => None,
    };
    let docs = attributes.iter().filter(|each| each.path().is_ident("doc"));
    docs.filter_map(line).collect::<Vec<_>>().join("\n")
}

/// The names between backquotes, for a message.
pub(crate) fn list<'a>(names: impl IntoIterator<Item = &'a Ident>) -> String {
    let mut quoted: Vec<String> = Vec::new();
    for name in names.into_iter().map(|name| format!("`{name}`")) {
        if !quoted.contains(&name) {
            quoted.push(name);
        }
    }
    if quoted.is_empty() { "none".to_owned() } else { quoted.join(", ") }
}

/// The candidate that `name` is, or is probably a slip for.
pub(crate) fn nearest<T: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Option<T> {
    let edits = |candidate: &T| strsim::osa_distance(name, candidate.as_ref());
    candidates.into_iter().min_by_key(edits).filter(|best| edits(best) <= name.len().div_ceil(4))
}

/// An error at `name`, which is none of the `candidates`.
pub(crate) fn unknown<'a>(
    name: &Ident,
    message: String,
    candidates: impl IntoIterator<Item = &'a Ident>,
) -> Error {
    match nearest(&name.to_string(), candidates.into_iter().map(Ident::to_string)) {
        Some(meant) => Error::new(name.span(), format!("{message}; did you mean `{meant}`?")),
        None => Error::new(name.span(), message),
    }
}

/// Whether `name` is written like a form or a type, and not like a variable or a constant.
pub(crate) fn is_capitalised(name: &Ident) -> bool {
    let text = name.to_string();
    text.starts_with(char::is_uppercase) && (text.len() == 1 || text.contains(char::is_lowercase))
}
