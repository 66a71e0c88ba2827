//! A whole grammar, with all that its ancestors gave it.

mod binders;
mod tokens;

pub(crate) use binders::{Binder, Role};
pub(crate) use tokens::{Alternative, comma_separated};

use crate::names;
use proc_macro2::TokenStream;
use quote::quote;
use std::fmt;
use syn::{Attribute, Ident, LitStr, Path};

#[derive(Clone, Default)]
pub(crate) struct Grammar {
    /// Its declaration, or an ancestor's, has had an error. Only the names are left, and every type
    /// is one that rustc says no more about.
    pub is_broken: bool,
    pub verifier: Heritage,
    pub interpreter: Heritage,
    pub terminals: Vec<Ident>,
    /// The entry comes first.
    pub nonterminals: Vec<Nonterminal>,
}

/// What a language hands down of its `verify with` or `run with`.
#[derive(Clone, Default)]
pub(crate) enum Heritage {
    #[default]
    Nothing,
    /// Functions, by paths that hold in this language's module.
    Functions(Vec<Path>),
    /// Only what this language's own `Ir` does.
    Itself,
    /// A function of a union, which must list every descendant in its crate.
    Union,
    /// The same, from another crate, so that it cannot list them.
    ForeignUnion,
}

#[derive(Clone)]
pub(crate) struct Nonterminal {
    pub docs: Vec<Attribute>,
    pub name: Ident,
    /// The language that declares the Rust type. Two languages share the type if they agree on this.
    pub origin: String,
    /// A `struct` is kept as a single form with the nonterminal's name.
    pub is_struct: bool,
    pub includes: Vec<Ident>,
    /// Once the grammar is [flattened](Grammar::flatten), the included forms come first.
    pub forms: Vec<Form>,
}

#[derive(Clone)]
pub(crate) struct Form {
    pub docs: Vec<Attribute>,
    pub bare: bool,
    pub spelling: Option<LitStr>,
    /// The included nonterminal that declares it.
    pub home: Option<Ident>,
    pub name: Ident,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub docs: Vec<Attribute>,
    pub binder: Binder,
    pub is_labelled: bool,
    pub name: Ident,
    pub shape: Shape,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Shape {
    Named(Ident),
    Vec(Box<Shape>),
    Option(Box<Shape>),
    Tuple(Vec<Shape>),
}

impl Grammar {
    pub(crate) fn nonterminal(&self, name: &Ident) -> Option<&Nonterminal> {
        self.nonterminals.iter().find(|each| each.name == *name)
    }

    pub(crate) fn nonterminal_called(&self, name: &str) -> Option<&Nonterminal> {
        self.nonterminals.iter().find(|each| each.name == name)
    }

    pub(crate) fn entry(&self) -> &Nonterminal {
        &self.nonterminals[0]
    }

    pub(crate) fn forms(&self) -> impl Iterator<Item = &Form> {
        self.nonterminals.iter().flat_map(|nonterminal| &nonterminal.forms)
    }

    /// The nonterminals and terminals that can occur in a `start`, itself first.
    pub(crate) fn reachable_from<'a>(&'a self, start: &'a Ident) -> Vec<&'a Ident> {
        self.closure(start, |nonterminal| nonterminal.parts().collect())
    }

    /// The nonterminals whose forms `outer` has, directly or not.
    pub(crate) fn included_in<'a>(&'a self, outer: &'a Ident) -> Vec<&'a Ident> {
        self.closure(outer, |nonterminal| nonterminal.includes.iter().collect()).split_off(1)
    }

    fn closure<'a>(
        &'a self,
        start: &'a Ident,
        successors: impl Fn(&'a Nonterminal) -> Vec<&'a Ident>,
    ) -> Vec<&'a Ident> {
        // Comparing identifiers goes through the compiler, so each is turned into text once.
        let texts: Vec<_> = self.nonterminals.iter().map(|each| each.name.to_string()).collect();
        let (mut found, mut seen) = (vec![start], vec![start.to_string()]);
        let mut next = 0;
        while let Some(name) = seen.get(next) {
            let nonterminal = texts.iter().position(|text| text == name);
            for part in nonterminal.into_iter().flat_map(|at| successors(&self.nonterminals[at])) {
                let text = part.to_string();
                if !seen.contains(&text) {
                    found.push(part);
                    seen.push(text);
                }
            }
            next += 1;
        }
        found
    }

    /// Copies into each nonterminal the forms of those that it includes.
    pub(crate) fn flatten(&mut self) {
        self.unflatten();
        let plain = self.nonterminals.iter().all(|each| each.includes.is_empty());
        let Some(declared) = (!plain).then(|| self.clone()) else { return };
        for nonterminal in &mut self.nonterminals {
            let homes = declared.included_in(&nonterminal.name).into_iter();
            let included = homes.filter_map(|home| declared.nonterminal(home)).flat_map(|home| {
                home.forms.iter().map(|form| Form { home: Some(home.name.clone()), ..form.clone() })
            });
            nonterminal.forms.splice(..0, included.collect::<Vec<_>>());
        }
    }

    pub(crate) fn unflatten(&mut self) {
        self.nonterminals.iter_mut().for_each(|each| each.forms.retain(|form| form.home.is_none()));
    }

    /// Puts the type `new` in the place of `old` in every field. Gives the nonterminals that changed.
    pub(crate) fn retype(&mut self, old: &Ident, new: &Ident) -> Vec<Ident> {
        let mut changed = Vec::new();
        for Nonterminal { name, forms, .. } in &mut self.nonterminals {
            for field in forms.iter_mut().flat_map(|form| &mut form.fields) {
                if field.shape.names().contains(&old) {
                    field.shape =
                        field.shape.map(&|name| if name == old { new } else { name }.clone());
                    changed.push(name.clone());
                }
            }
        }
        changed
    }
}

impl Nonterminal {
    /// The names that its fields' types mention, and those that it includes.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Ident> {
        let fields = self.forms.iter().flat_map(|form| &form.fields);
        fields.flat_map(|field| field.shape.names()).chain(&self.includes)
    }

    pub(crate) fn form(&self, name: &Ident) -> Option<&Form> {
        self.forms.iter().find(|form| form.name == *name)
    }

    /// The path that builds or matches `form`, relative to the language's module.
    pub(crate) fn path_of(&self, form: &Form) -> TokenStream {
        let (form_enum, name) = (names::form_enum(&self.name), &form.name);
        if self.is_struct { quote!(#name) } else { quote!(#form_enum::#name) }
    }

    /// The place that [`Self::path_of`] matches, given the node.
    pub(crate) fn inside(&self, node: impl quote::ToTokens) -> TokenStream {
        if self.is_struct { quote!(#node) } else { quote!((*#node.form)) }
    }
}

impl Form {
    pub(crate) fn field(&self, name: &Ident) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == *name)
    }

    pub(crate) fn field_names(&self) -> Vec<&Ident> {
        self.fields.iter().map(|field| &field.name).collect()
    }

    /// Its name in IR text.
    pub(crate) fn text(&self) -> String {
        self.spelling.as_ref().map_or_else(|| names::text(&self.name), LitStr::value)
    }

    /// Whether the text leaves out the brackets of the last field: `(call f a b)`.
    pub(crate) fn is_spliced(&self) -> bool {
        let first_list = self.fields.iter().position(|field| matches!(field.shape, Shape::Vec(_)));
        first_list.is_some_and(|position| position + 1 == self.fields.len())
    }

    /// The type of its one field, if it is written as that alone.
    pub(crate) fn transparent(&self) -> Option<&Ident> {
        match &self.fields[..] {
            [Field { shape: Shape::Named(name), .. }] if self.bare => Some(name),
            _ => None,
        }
    }
}

impl Shape {
    pub(crate) fn names(&self) -> Vec<&Ident> {
        match self {
            Shape::Named(name) => vec![name],
            Shape::Vec(item) | Shape::Option(item) => item.names(),
            Shape::Tuple(items) => items.iter().flat_map(Shape::names).collect(),
        }
    }

    /// The type that binder attributes concern: that of the items, and of a tuple the first.
    pub(crate) fn subject(&self) -> &Ident {
        self.names()[0]
    }

    pub(crate) fn map(&self, rename: &dyn Fn(&Ident) -> Ident) -> Shape {
        match self {
            Shape::Named(name) => Shape::Named(rename(name)),
            Shape::Vec(item) => Shape::Vec(Box::new(item.map(rename))),
            Shape::Option(item) => Shape::Option(Box::new(item.map(rename))),
            Shape::Tuple(items) => Shape::Tuple(items.iter().map(|it| it.map(rename)).collect()),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Named(name) => write!(f, "{name}"),
            Shape::Vec(item) => write!(f, "[{item}]"),
            Shape::Option(item) => write!(f, "{item}?"),
            Shape::Tuple(items) => {
                write!(f, "[{}]", items.iter().map(Shape::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}
