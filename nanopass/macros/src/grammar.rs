//! A flattened grammar. It parses from, and prints as, the tokens that pass between macros.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::fmt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitStr, Result, Token, braced, bracketed, parenthesized};

#[derive(Clone, Default)]
pub struct Grammar {
    pub terminals: Vec<Ident>,
    pub nonterminals: Vec<Nonterminal>,
}

#[derive(Clone)]
pub struct Nonterminal {
    pub docs: Vec<Attribute>,
    pub name: Ident,
    /// The language that declares the Rust type. Two languages share the type if they agree on this.
    pub origin: String,
    /// A `struct` is kept as a single form with the nonterminal's name.
    pub is_struct: bool,
    pub forms: Vec<Form>,
}

#[derive(Clone)]
pub struct Form {
    pub docs: Vec<Attribute>,
    pub bare: bool,
    pub name: Ident,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub struct Field {
    pub docs: Vec<Attribute>,
    pub name: Ident,
    pub shape: Shape,
}

#[derive(Clone, PartialEq)]
pub enum Shape {
    Named(Ident),
    Vec(Box<Shape>),
    Option(Box<Shape>),
    Tuple(Vec<Shape>),
}

impl Grammar {
    pub fn nonterminal(&self, name: &Ident) -> Option<&Nonterminal> {
        self.nonterminals.iter().find(|each| each.name == *name)
    }

    /// The nonterminals and terminals that can occur in a `start`, itself first.
    pub fn reachable_from<'a>(&'a self, start: &'a Ident) -> Vec<&'a Ident> {
        let mut found = vec![start];
        let mut next = 0;
        while let Some(name) = found.get(next) {
            for part in self.nonterminal(name).into_iter().flat_map(Nonterminal::parts) {
                if !found.contains(&part) {
                    found.push(part);
                }
            }
            next += 1;
        }
        found
    }
}

impl Nonterminal {
    /// The names that its fields' types mention.
    pub fn parts(&self) -> impl Iterator<Item = &Ident> {
        self.forms.iter().flat_map(|form| &form.fields).flat_map(|field| field.shape.names())
    }

    /// The path that builds or matches `form`, relative to the language's module.
    pub fn path_of(&self, form: &Form) -> TokenStream {
        let (form_enum, name) = (crate::names::form_enum(&self.name), &form.name);
        if self.is_struct { quote!(#name) } else { quote!(#form_enum::#name) }
    }
}

impl Form {
    pub fn field(&self, name: &Ident) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == *name)
    }

    pub fn field_names(&self) -> Vec<&Ident> {
        self.fields.iter().map(|field| &field.name).collect()
    }

    /// Whether the text leaves out the brackets of the last field: `(call f a b)`.
    pub fn is_spliced(&self) -> bool {
        let first_list = self.fields.iter().position(|field| matches!(field.shape, Shape::Vec(_)));
        first_list.is_some_and(|position| position + 1 == self.fields.len())
    }
}

impl Shape {
    pub fn names(&self) -> Vec<&Ident> {
        match self {
            Shape::Named(name) => vec![name],
            Shape::Vec(item) | Shape::Option(item) => item.names(),
            Shape::Tuple(items) => items.iter().flat_map(Shape::names).collect(),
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

pub fn comma_separated<T: Parse>(input: ParseStream) -> Result<Vec<T>> {
    Ok(input.parse_terminated(T::parse, Token![,])?.into_iter().collect())
}

impl Parse for Grammar {
    fn parse(input: ParseStream) -> Result<Grammar> {
        let (content, terminals);
        braced!(content in input);
        bracketed!(terminals in content);
        let mut grammar = Grammar { terminals: comma_separated(&terminals)?, ..Grammar::default() };
        while !content.is_empty() {
            let origin = content.parse::<LitStr>()?.value();
            grammar.nonterminals.push(Nonterminal { origin, ..content.parse()? });
        }
        Ok(grammar)
    }
}

impl ToTokens for Grammar {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let terminals = &self.terminals;
        let nonterminals = self.nonterminals.iter().map(|nonterminal| {
            let Nonterminal { docs, name, origin, is_struct, forms } = nonterminal;
            if *is_struct {
                let fields = &forms[0].fields;
                quote!(#origin #(#docs)* struct #name { #(#fields),* })
            } else {
                quote!(#origin #(#docs)* enum #name { #(#forms),* })
            }
        });
        tokens.extend(quote!({ [#(#terminals),*] #(#nonterminals)* }));
    }
}

impl Parse for Nonterminal {
    fn parse(input: ParseStream) -> Result<Nonterminal> {
        let docs = Attribute::parse_outer(input)?;
        let is_struct = input.parse::<Option<Token![struct]>>()?.is_some();
        if !is_struct {
            input.parse::<Token![enum]>()?;
        }
        let name: Ident = input.parse()?;
        let content;
        braced!(content in input);
        let forms = if is_struct {
            let fields = comma_separated(&content)?;
            vec![Form { docs: docs.clone(), bare: false, name: name.clone(), fields }]
        } else {
            comma_separated(&content)?
        };
        Ok(Nonterminal { docs, name, origin: String::new(), is_struct, forms })
    }
}

impl Parse for Form {
    fn parse(input: ParseStream) -> Result<Form> {
        let (bare, docs): (Vec<_>, _) = Attribute::parse_outer(input)?
            .into_iter()
            .partition(|each| each.path().is_ident("bare"));
        let name = input.parse()?;
        let mut fields = Vec::new();
        if input.peek(syn::token::Brace) {
            let content;
            braced!(content in input);
            fields = comma_separated(&content)?;
        }
        Ok(Form { docs, bare: !bare.is_empty(), name, fields })
    }
}

impl ToTokens for Form {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Form { docs, bare, name, fields } = self;
        let bare = bare.then(|| quote!(#[bare]));
        tokens.extend(quote!(#(#docs)* #bare #name { #(#fields),* }));
    }
}

impl Parse for Field {
    fn parse(input: ParseStream) -> Result<Field> {
        let docs = Attribute::parse_outer(input)?;
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        Ok(Field { docs, name, shape: input.parse()? })
    }
}

impl ToTokens for Field {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Field { docs, name, shape } = self;
        tokens.extend(quote!(#(#docs)* #name: #shape));
    }
}

impl Parse for Shape {
    fn parse(input: ParseStream) -> Result<Shape> {
        if input.peek(syn::token::Paren) {
            let content;
            let brackets = parenthesized!(content in input);
            let items = comma_separated(&content)?;
            return match items.len() {
                2 | 3 => Ok(Shape::Tuple(items)),
                _ => Err(Error::new(brackets.span.join(), "a tuple must have two or three items")),
            };
        }
        let name: Ident = input.parse()?;
        if input.parse::<Option<Token![<]>>()?.is_none() {
            return Ok(Shape::Named(name));
        }
        let item = Box::new(input.parse()?);
        input.parse::<Token![>]>()?;
        match name.to_string().as_str() {
            "Vec" => Ok(Shape::Vec(item)),
            "Option" => Ok(Shape::Option(item)),
            "Box" => Err(Error::new(name.span(), "nodes are boxed already; leave out the `Box`")),
            _ => Err(Error::new(name.span(), "only `Vec` and `Option` can take a parameter")),
        }
    }
}

impl ToTokens for Shape {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Shape::Named(name) => quote!(#name),
            Shape::Vec(item) => quote!(Vec<#item>),
            Shape::Option(item) => quote!(Option<#item>),
            Shape::Tuple(items) => quote!((#(#items),*)),
        });
    }
}
