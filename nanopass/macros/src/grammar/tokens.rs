//! A grammar parses from, and prints as, the tokens that pass between macros. Its nonterminals look
//! there as they do in a `language!`.

use super::{Binder, Field, Form, Grammar, Heritage, Nonterminal, Shape};
use crate::names;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Expr, ExprLit, Ident, Lit, LitBool, LitStr, Result, Token};
use syn::{braced, bracketed, parenthesized};

/// What stands between the commas of an `enum`.
pub(crate) enum Alternative {
    Form(Form),
    /// `..Atom`
    Included(Ident),
}

pub(crate) fn comma_separated<T: Parse>(input: ParseStream) -> Result<Vec<T>> {
    Ok(input.parse_terminated(T::parse, Token![,])?.into_iter().collect())
}

impl Grammar {
    /// Only a further `language!` needs the docs, and every pass is faster without them.
    pub(crate) fn tokens(&self, with_docs: bool) -> TokenStream {
        let docs = |docs: &[Attribute]| with_docs.then(|| quote!(#(#docs)*));
        let fields = |form: &Form| {
            let fields = form.fields.iter().map(|field| {
                let Field { name, shape, binder: Binder { attributes, .. }, .. } = field;
                let (docs, label) =
                    (docs(&field.docs), field.is_labelled.then(|| quote!(#[labelled])));
                quote!(#docs #label #(#attributes)* #name: #shape)
            });
            quote!({ #(#fields),* })
        };
        let nonterminals = self.nonterminals.iter().map(|nonterminal| {
            let Nonterminal { name, origin, is_struct, includes, forms, .. } = nonterminal;
            let own_docs = docs(&nonterminal.docs);
            if *is_struct {
                let (marks, fields) = (marks(&forms[0]), fields(&forms[0]));
                return quote!(#origin #own_docs #marks struct #name #fields);
            }
            let forms = forms.iter().filter(|form| form.home.is_none()).map(|form| {
                let (docs, marks, fields) = (docs(&form.docs), marks(form), fields(form));
                let name = &form.name;
                quote!(#docs #marks #name #fields)
            });
            quote!(#origin #own_docs enum #name { #(..#includes,)* #(#forms),* })
        });
        let Grammar { is_broken, verifier, interpreter, terminals, .. } = self;
        quote!({ #is_broken #verifier #interpreter [#(#terminals),*] #(#nonterminals)* })
    }
}

fn marks(form: &Form) -> TokenStream {
    let (bare, spelling) = (form.bare.then(|| quote!(#[bare])), form.spelling.iter());
    quote!(#bare #(#[spelling = #spelling])*)
}

impl Parse for Grammar {
    fn parse(input: ParseStream) -> Result<Grammar> {
        let (content, terminals);
        braced!(content in input);
        let is_broken = content.parse::<LitBool>()?.value;
        let (verifier, interpreter) = (content.parse()?, content.parse()?);
        bracketed!(terminals in content);
        let (terminals, mut nonterminals) = (comma_separated(&terminals)?, Vec::new());
        while !content.is_empty() {
            let origin = content.parse::<LitStr>()?.value();
            nonterminals.push(Nonterminal { origin, ..content.parse()? });
        }
        let mut grammar = Grammar { is_broken, verifier, interpreter, terminals, nonterminals };
        grammar.flatten();
        Ok(grammar)
    }
}

impl Parse for Heritage {
    fn parse(input: ParseStream) -> Result<Heritage> {
        let (kind, paths): (Ident, _);
        kind = input.parse()?;
        parenthesized!(paths in input);
        Ok(match kind.to_string().as_str() {
            "functions" => Heritage::Functions(comma_separated(&paths)?),
            "itself" => Heritage::Itself,
            "union" => Heritage::Union,
            "foreign_union" => Heritage::ForeignUnion,
            _ => Heritage::Nothing,
        })
    }
}

impl ToTokens for Heritage {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Heritage::Nothing => quote!(nothing()),
            Heritage::Functions(paths) => quote!(functions(#(#paths),*)),
            Heritage::Itself => quote!(itself()),
            Heritage::Union => quote!(union()),
            Heritage::ForeignUnion => quote!(foreign_union()),
        });
    }
}

impl Parse for Nonterminal {
    fn parse(input: ParseStream) -> Result<Nonterminal> {
        let attributes = Attribute::parse_outer(input)?;
        let is_struct = input.parse::<Option<Token![struct]>>()?.is_some();
        if !is_struct && input.parse::<Option<Token![enum]>>()?.is_none() {
            return Err(input.error("expected `struct` or `enum`"));
        }
        let mut header = Form::marked(attributes, input.parse()?)?;
        let content;
        braced!(content in input);
        let (docs, name) = (header.docs.clone(), header.name.clone());
        let (mut includes, mut forms) = (Vec::new(), Vec::new());
        if is_struct {
            header.fields = comma_separated(&content)?;
            forms.push(header);
        } else {
            for alternative in comma_separated(&content)? {
                match alternative {
                    Alternative::Form(form) => forms.push(form),
                    Alternative::Included(name) => includes.push(name),
                }
            }
        }
        Ok(Nonterminal { docs, name, origin: String::new(), is_struct, includes, forms })
    }
}

impl Parse for Alternative {
    fn parse(input: ParseStream) -> Result<Alternative> {
        let attributes = Attribute::parse_outer(input)?;
        if input.parse::<Option<Token![..]>>()?.is_some() {
            return Ok(Alternative::Included(input.parse()?));
        }
        let mut form = Form::marked(attributes, input.parse()?)?;
        if input.peek(syn::token::Brace) {
            let content;
            braced!(content in input);
            form.fields = comma_separated(&content)?;
        } else if input.peek(syn::token::Paren) {
            return Err(input.error("a form's fields have names, as in `Not { operand: Expr }`"));
        }
        Ok(Alternative::Form(form))
    }
}

impl Form {
    /// A form without fields.
    fn marked(attributes: Vec<Attribute>, name: Ident) -> Result<Form> {
        let (docs, fields) = (Vec::new(), Vec::new());
        let mut form = Form { docs, bare: false, spelling: None, home: None, name, fields };
        for attribute in attributes {
            if attribute.path().is_ident("bare") {
                form.bare = true;
            } else if attribute.path().is_ident("spelling") {
                match &attribute.meta.require_name_value()?.value {
                    Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => {
                        form.spelling = Some(text.clone())
                    }
                    other => return Err(Error::new_spanned(other, "expected a string")),
                }
            } else {
                form.docs.push(passed_on(attribute)?);
            }
        }
        Ok(form)
    }
}

/// Attributes that are not ours go on the Rust item, but a slip for one of ours is caught here.
fn passed_on(attribute: Attribute) -> Result<Attribute> {
    let name = attribute.path().get_ident().map(Ident::to_string).filter(|name| name != "doc");
    let ours = Binder::ATTRIBUTES.into_iter().chain(["labelled", "bare", "spelling"]);
    let message = match name.as_deref().map(|name| (name, names::nearest(name, ours))) {
        Some((name, Some(meant))) if name != meant => format!("did you mean `{meant}`?"),
        Some(("bare" | "spelling", _)) => "this attribute belongs on a form".to_owned(),
        Some((_, Some(_))) => "this attribute belongs on a field".to_owned(),
        _ => return Ok(attribute),
    };
    Err(Error::new_spanned(attribute.path(), message))
}

impl Parse for Field {
    fn parse(input: ParseStream) -> Result<Field> {
        let mut attributes = Attribute::parse_outer(input)?;
        let binder = Binder::extract(&mut attributes)?;
        let is_labelled =
            attributes.extract_if(.., |it| it.path().is_ident("labelled")).count() > 0;
        let docs = attributes.into_iter().map(passed_on).collect::<Result<_>>()?;
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        Ok(Field { docs, binder, is_labelled, name, shape: input.parse()? })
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
        if input.peek(Token![::]) {
            return Err(Error::new(
                name.span(),
                "import the terminal with `use`, and name it alone",
            ));
        }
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
        match self {
            Shape::Named(name) => name.to_tokens(tokens),
            Shape::Vec(item) => tokens.extend(quote!(Vec<#item>)),
            Shape::Option(item) => tokens.extend(quote!(Option<#item>)),
            Shape::Tuple(items) => tokens.extend(quote!((#(#items),*))),
        }
    }
}
