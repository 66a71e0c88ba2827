//! A type as far as its spelling tells. A macro cannot resolve names, so rustc has the last word.

use crate::grammar::Shape;
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, Type};

/// A type without its modules: `Vec<to::Expr>` and `Vec<Expr>` are the same.
#[derive(Clone, PartialEq)]
pub(super) enum Written {
    Named(String),
    /// A `Vec` or an array.
    List(Box<Written>),
    Option(Box<Written>),
    Tuple(Vec<Written>),
    Generic(String, Vec<Written>),
}

impl Written {
    pub(super) fn of(type_: &Type) -> Written {
        match type_ {
            Type::Array(array) => Written::List(Box::new(Written::of(&array.elem))),
            Type::Group(inner) => Written::of(&inner.elem),
            Type::Tuple(tuple) => Written::Tuple(tuple.elems.iter().map(Written::of).collect()),
            Type::Path(path) if let Some(last) = path.path.segments.last() => {
                let (name, parameters) = (last.ident.to_string(), parameters(&last.arguments));
                match (name.as_str(), &parameters[..]) {
                    (_, []) => Written::Named(name),
                    ("Vec", [item]) => Written::List(Box::new(Written::of(item))),
                    ("Option", [item]) => Written::Option(Box::new(Written::of(item))),
                    _ => Written::Generic(name, parameters.into_iter().map(Written::of).collect()),
                }
            }
            other => Written::Named(other.to_token_stream().to_string()),
        }
    }

    /// The type of `shape`, with each name replaced by what `leaf` gives.
    pub(super) fn of_shape(shape: &Shape, leaf: &dyn Fn(&syn::Ident) -> Written) -> Written {
        match shape {
            Shape::Named(name) => leaf(name),
            Shape::Vec(item) => Written::List(Box::new(Written::of_shape(item, leaf))),
            Shape::Option(item) => Written::Option(Box::new(Written::of_shape(item, leaf))),
            Shape::Tuple(items) => {
                Written::Tuple(items.iter().map(|it| Written::of_shape(it, leaf)).collect())
            }
        }
    }

    pub(super) fn named(name: &syn::Ident) -> Written {
        Written::Named(name.to_string())
    }

    /// The type of the items, if it holds any number of them.
    pub(super) fn item(&self) -> Option<&Written> {
        match self {
            Written::List(item) | Written::Option(item) => Some(item),
            _ => None,
        }
    }

    /// The name of the type, or of its items.
    pub(super) fn name(&self) -> Option<&str> {
        match self.item().unwrap_or(self) {
            Written::Named(name) => Some(name),
            _ => None,
        }
    }
}

/// The types between the angle brackets.
pub(super) fn parameters(arguments: &PathArguments) -> Vec<&Type> {
    let PathArguments::AngleBracketed(generics) = arguments else { return Vec::new() };
    let types = generics.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(type_) => Some(type_),
        _ => None,
    });
    types.collect()
}
