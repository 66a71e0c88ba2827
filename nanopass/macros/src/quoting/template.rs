//! `build!`: a nested node, in which anything that is not a form is a hole for a Rust expression.

use super::{Language, field_in, form_in, form_name, module_of, prefix_of, wrong_fields};
use crate::callback;
use crate::grammar::{Field, Nonterminal, Shape};
use crate::language::is_built_in;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprRange, Path, Result, Token};

pub(crate) fn request(input: TokenStream) -> Result<TokenStream> {
    let template = Parser::parse2(whole, input)?;
    let module = module_of(first_form(&template)?);
    Ok(callback::request(&[module], false, "build_in", &quote!(#template)))
}

/// Continues [`request`], now that the grammar stands in front.
pub(crate) fn build(input: ParseStream) -> Result<TokenStream> {
    let (grammar, template) = (callback::grammars(input)?.remove(0), whole(input)?);
    let path = first_form(&template)?;
    let prefix = &prefix_of(&module_of(path));
    if grammar.is_broken {
        return Ok(quote!(#prefix __Broken::new()));
    }
    let language = Language { grammar: &grammar, prefix };
    let root = language.root(path)?;
    match &template {
        Expr::Array(list) => language.list(&Shape::Named(root.name.clone()), list.elems.iter()),
        _ => language.node(root, &template),
    }
}

fn whole(input: ParseStream) -> Result<Expr> {
    let template = input.parse()?;
    input.parse::<Option<Token![,]>>()?;
    Ok(template)
}

fn first_form(template: &Expr) -> Result<&Path> {
    let found = match template {
        Expr::Array(list) => list.elems.iter().find_map(head),
        _ => head(template),
    };
    found.ok_or_else(|| {
        Error::new_spanned(template, "a template needs a form, as in `to::If(a, b, c)`")
    })
}

/// The path that `template` starts with, if it is written like a form.
fn head(template: &Expr) -> Option<&Path> {
    let path = match template {
        Expr::Call(call) => {
            return head(&call.func).filter(|_| matches!(*call.func, Expr::Path(_)));
        }
        Expr::Path(unit) => &unit.path,
        Expr::Struct(literal) => &literal.path,
        _ => return None,
    };
    form_name(path).map(|_| path)
}

impl Language<'_> {
    fn node(self, nonterminal: &Nonterminal, template: &Expr) -> Result<TokenStream> {
        let (prefix, name) = (self.prefix, &nonterminal.name);
        let Some(written) = head(template).and_then(form_name) else {
            let fill = quote_spanned!(template.span()=> ::nanopass::__private::Fill::<#prefix #name>::fill);
            return Ok(quote_spanned!(template.span()=> #fill(#template)));
        };
        let form = form_in(nonterminal, written)?;
        let given: Vec<(&Field, &Expr)> = match template {
            Expr::Call(call) if call.args.len() == form.fields.len() => {
                form.fields.iter().zip(&call.args).collect()
            }
            Expr::Struct(literal) if literal.dot2_token.is_none() => {
                let fields = literal.fields.iter();
                fields
                    .map(|it| Ok((field_in(form, &it.member)?, &it.expr)))
                    .collect::<Result<_>>()?
            }
            Expr::Path(_) => Vec::new(),
            _ => return Err(wrong_fields(form, written.span())),
        };
        if given.len() != form.fields.len() {
            return Err(wrong_fields(form, written.span()));
        }
        let fields = given.iter().map(|(field, _)| &field.name);
        let values = given.iter().map(|(field, value)| self.value(&field.shape, value));
        let (path, values) = (nonterminal.path_of(form), values.collect::<Result<Vec<_>>>()?);
        Ok(match nonterminal.is_struct {
            true => quote!((#prefix #path { span: ::nanopass::Span::NONE, #(#fields: #values),* })),
            false => quote!(#prefix #name::from(#prefix #path { #(#fields: #values),* })),
        })
    }

    fn value(self, shape: &Shape, template: &Expr) -> Result<TokenStream> {
        let is = |word| head(template).is_some_and(|path| path.is_ident(word));
        Ok(match (shape, template) {
            (Shape::Named(name), _) => match self.grammar.nonterminal(name) {
                Some(nonterminal) => self.node(nonterminal, template)?,
                // A literal would lose its type on the way through `into`.
                None if is_built_in(name) && name != "String" => quote!(#template),
                None => {
                    quote_spanned!(template.span()=> ::nanopass::__private::terminal(#template))
                }
            },
            (Shape::Vec(item), Expr::Array(list)) => self.list(item, list.elems.iter())?,
            (Shape::Option(item), Expr::Call(some)) if is("Some") && some.args.len() == 1 => {
                let value = self.value(item, &some.args[0])?;
                quote!(Some(#value))
            }
            (Shape::Tuple(items), Expr::Tuple(tuple)) if items.len() == tuple.elems.len() => {
                let values = items.iter().zip(&tuple.elems).map(|(item, it)| self.value(item, it));
                let values = values.collect::<Result<Vec<_>>>()?;
                quote!((#(#values),*))
            }
            _ => quote!(#template),
        })
    }

    fn list<'e>(
        self,
        item: &Shape,
        templates: impl Iterator<Item = &'e Expr> + Clone,
    ) -> Result<TokenStream> {
        if templates.clone().all(|template| spread(template).is_none()) {
            let items = templates.map(|it| self.value(item, it)).collect::<Result<Vec<_>>>()?;
            return Ok(quote!(vec![#(#items),*]));
        }
        let mut steps = Vec::new();
        for template in templates {
            steps.push(match spread(template) {
                Some(several) => {
                    let each = syn::Ident::new("__each", several.span());
                    let value = self.value(item, &syn::parse_quote!(#each))?;
                    quote!(for #each in IntoIterator::into_iter(#several) { __items.push(#value); })
                }
                None => self.value(item, template).map(|value| quote!(__items.push(#value);))?,
            });
        }
        Ok(quote!({ let mut __items = Vec::with_capacity(4); #(#steps)* __items }))
    }
}

/// The `items` of `..items`.
fn spread(template: &Expr) -> Option<&Expr> {
    match template {
        Expr::Range(ExprRange { start: None, end, .. }) => end.as_deref(),
        _ => None,
    }
}
