//! A nested pattern.
//!
//! Rust cannot match through a `Box`, and a failed match must leave the node whole. So a pattern
//! becomes two pieces of code: a [test](Pattern::test) that only borrows, and
//! [statements](Pattern::take) that take apart a node which has passed it.

use super::{Language, field_in, form_in, form_name, wrong_fields};
use crate::grammar::{Form, Nonterminal, Shape};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, Lit, Pat, PatIdent, Path, Result, Token};

/// A pattern as it is written, with its guard.
pub(crate) struct Guarded {
    pub pattern: Pat,
    pub guard: Option<Expr>,
}

pub(crate) enum Pattern<'a> {
    Anything,
    /// `name`, or `name @ pattern`.
    Variable(PatIdent, Shape, Box<Pattern<'a>>),
    Form(&'a Nonterminal, &'a Form, Vec<(&'a Ident, Pattern<'a>)>),
    /// The items before a `..`, what that matches if there is one, and those after it.
    List(Vec<Pattern<'a>>, Option<Box<Pattern<'a>>>, Vec<Pattern<'a>>),
    Tuple(Vec<Pattern<'a>>),
    Some(Box<Pattern<'a>>),
    /// A pattern of Rust's own, for a terminal or `None`.
    Plain(Pat),
}

/// What a pattern binds. A part of a terminal has no shape.
pub(crate) struct Variable {
    pub name: Ident,
    pub shape: Option<Shape>,
}

impl Parse for Guarded {
    fn parse(input: ParseStream) -> Result<Guarded> {
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
        Ok(Guarded { pattern, guard })
    }
}

/// The `a` and `b` of `a | b`.
pub(crate) fn alternatives(pattern: &Pat) -> Vec<&Pat> {
    match pattern {
        Pat::Or(either) => either.cases.iter().collect(),
        _ => vec![pattern],
    }
}

/// The path of the outermost form, unless the pattern matches any.
pub(crate) fn head(pattern: &Pat) -> Option<Path> {
    let path = match pattern {
        Pat::Ident(PatIdent { subpat: Some((_, inner)), .. }) => return head(inner),
        Pat::Ident(unit) => unit.ident.clone().into(),
        Pat::Path(unit) => unit.path.clone(),
        Pat::TupleStruct(call) => call.path.clone(),
        Pat::Struct(literal) => literal.path.clone(),
        _ => return None,
    };
    form_name(&path).is_some().then_some(path)
}

impl<'a> Language<'a> {
    pub(crate) fn pattern(self, shape: &Shape, pattern: &Pat) -> Result<Pattern<'a>> {
        let boxed = |shape, pattern| self.pattern(shape, pattern).map(Box::new);
        let is = |word| head(pattern).is_some_and(|path| path.is_ident(word));
        Ok(match (shape, pattern) {
            (_, Pat::Wild(_) | Pat::Rest(_)) => Pattern::Anything,
            (_, Pat::Ident(variable)) if is_variable(&variable.ident) => {
                let inner = variable.subpat.as_ref().map(|(_, inner)| boxed(shape, inner));
                let inner = inner.transpose()?.unwrap_or(Box::new(Pattern::Anything));
                Pattern::Variable(
                    PatIdent { subpat: None, ..variable.clone() },
                    shape.clone(),
                    inner,
                )
            }
            (Shape::Named(name), _) => match self.grammar.nonterminal(name) {
                Some(nonterminal) => self.form(nonterminal, pattern)?,
                None => Pattern::Plain(pattern.clone()),
            },
            (Shape::Vec(item), Pat::Slice(list)) => {
                let patterns: Vec<_> = list.elems.iter().collect();
                let each = |patterns: &[&Pat]| {
                    patterns.iter().map(|it| self.pattern(item, it)).collect::<Result<_>>()
                };
                match patterns.iter().position(|pattern| is_rest(pattern)) {
                    Some(at) => {
                        let rest = Some(boxed(shape, patterns[at])?);
                        Pattern::List(each(&patterns[..at])?, rest, each(&patterns[at + 1..])?)
                    }
                    None => Pattern::List(each(&patterns)?, None, Vec::new()),
                }
            }
            (Shape::Tuple(items), Pat::Tuple(tuple)) if items.len() == tuple.elems.len() => {
                let patterns =
                    items.iter().zip(&tuple.elems).map(|(item, it)| self.pattern(item, it));
                Pattern::Tuple(patterns.collect::<Result<_>>()?)
            }
            (Shape::Option(item), Pat::TupleStruct(some))
                if is("Some") && some.elems.len() == 1 =>
            {
                Pattern::Some(boxed(item, &some.elems[0])?)
            }
            (Shape::Option(_), _) if is("None") => Pattern::Plain(pattern.clone()),
            _ => {
                return Err(Error::new_spanned(
                    pattern,
                    format!("this cannot match a `{}`", rust(shape)),
                ));
            }
        })
    }

    fn form(self, nonterminal: &'a Nonterminal, pattern: &Pat) -> Result<Pattern<'a>> {
        let (form, fields): (&Form, Vec<_>) = match (head(pattern), pattern) {
            (Some(path), _) => {
                let form = form_in(nonterminal, form_name(&path).expect("it is a head"))?;
                (form, fields_of(form, pattern, path.span())?)
            }
            (None, Pat::Lit(literal)) if let Some(form) = bare_form(nonterminal, &literal.lit) => {
                (form, vec![(&form.fields[0], pattern)])
            }
            _ => {
                return Err(Error::new_spanned(
                    pattern,
                    format!("expected a form of `{}`", nonterminal.name),
                ));
            }
        };
        let fields = fields
            .into_iter()
            .map(|(field, it)| Ok((&field.name, self.pattern(&field.shape, it)?)));
        Ok(Pattern::Form(nonterminal, form, fields.collect::<Result<_>>()?))
    }
}

fn fields_of<'a, 'p>(
    form: &'a Form,
    pattern: &'p Pat,
    span: Span,
) -> Result<Vec<(&'a crate::grammar::Field, &'p Pat)>> {
    let (fields, is_open): (Vec<_>, _) = match pattern {
        Pat::TupleStruct(call) => {
            let patterns: Vec<_> = call.elems.iter().collect();
            let rest = patterns.iter().position(|it| matches!(it, Pat::Rest(_)));
            if patterns.len() - usize::from(rest.is_some()) > form.fields.len() {
                return Err(wrong_fields(form, span));
            }
            let (first, last) = patterns.split_at(rest.unwrap_or(patterns.len()));
            let first = form.fields.iter().zip(first.iter().copied());
            let last = form.fields.iter().rev().zip(last.iter().skip(1).rev().copied());
            (first.chain(last).collect(), rest.is_some())
        }
        Pat::Struct(literal) => {
            let fields =
                literal.fields.iter().map(|it| Ok((field_in(form, &it.member)?, &*it.pat)));
            (fields.collect::<Result<_>>()?, literal.rest.is_some())
        }
        _ => (Vec::new(), false),
    };
    if is_open || fields.len() == form.fields.len() {
        Ok(fields)
    } else {
        Err(wrong_fields(form, span))
    }
}

/// The bare form that a literal stands for.
fn bare_form<'a>(nonterminal: &'a Nonterminal, literal: &Lit) -> Option<&'a Form> {
    let fits = |terminal: &Ident| {
        let name = terminal.to_string();
        match literal {
            Lit::Int(_) => crate::language::is_built_in(terminal) && name.starts_with(['i', 'u']),
            Lit::Float(_) => name == "f32" || name == "f64",
            Lit::Bool(_) => name == "bool",
            Lit::Char(_) => name == "char",
            _ => name == "String",
        }
    };
    nonterminal.forms.iter().find(|form| form.transparent().is_some_and(fits))
}

fn is_variable(name: &Ident) -> bool {
    !name.to_string().starts_with(char::is_uppercase)
}

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(PatIdent { subpat: Some((_, inner)), .. }) => is_rest(inner),
        other => matches!(other, Pat::Rest(_)),
    }
}

fn rust(shape: &Shape) -> String {
    quote!(#shape).to_string().replace(" <", "<").replace("< ", "<").replace(" >", ">")
}

impl<'a> Pattern<'a> {
    /// The outermost form, unless it matches any.
    pub(crate) fn form(&self) -> Option<&'a Form> {
        match self {
            Pattern::Variable(_, _, inner) => inner.form(),
            Pattern::Form(_, form, _) => Some(form),
            _ => None,
        }
    }

    /// Whether it matches every node that has its [outermost form](Self::form).
    pub(crate) fn is_shallow(&self) -> bool {
        match self {
            Pattern::Variable(_, _, inner) => inner.is_shallow(),
            Pattern::Form(_, _, fields) => fields.iter().all(|(_, field)| field.cannot_fail()),
            other => other.cannot_fail(),
        }
    }

    fn cannot_fail(&self) -> bool {
        match self {
            Pattern::Anything => true,
            Pattern::Variable(_, _, inner) => inner.cannot_fail(),
            Pattern::Form(nonterminal, ..) => nonterminal.is_struct && self.is_shallow(),
            Pattern::Tuple(items) => items.iter().all(Pattern::cannot_fail),
            Pattern::List(..) | Pattern::Some(_) | Pattern::Plain(_) => false,
        }
    }

    /// What [`Self::take`] binds, when it moves. A whole leaves nothing for its parts.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let all = |patterns: &mut dyn Iterator<Item = &Pattern>| {
            patterns.flat_map(Pattern::variables).collect()
        };
        match self {
            Pattern::Anything => Vec::new(),
            Pattern::Variable(it, shape, _) => {
                vec![Variable { name: it.ident.clone(), shape: Some(shape.clone()) }]
            }
            Pattern::Form(_, _, fields) => all(&mut fields.iter().map(|(_, field)| field)),
            Pattern::List(first, rest, last) => {
                all(&mut first.iter().chain(rest.as_deref()).chain(last))
            }
            Pattern::Tuple(items) => all(&mut items.iter()),
            Pattern::Some(inner) => inner.variables(),
            Pattern::Plain(pattern) => plain_variables(pattern)
                .into_iter()
                .map(|name| Variable { name, shape: None })
                .collect(),
        }
    }

    /// Whether the value behind the reference `value` matches, and `then` holds of the variables.
    pub(crate) fn test(
        &self,
        prefix: &TokenStream,
        value: &Ident,
        then: TokenStream,
    ) -> TokenStream {
        let (pattern, subject, parts) = match self {
            Pattern::Anything => return then,
            Pattern::Variable(PatIdent { ident, .. }, _, inner) => {
                let rest = inner.test(prefix, value, then);
                return quote!({ let #ident = #value; #rest });
            }
            Pattern::Plain(Pat::Lit(text)) if matches!(text.lit, Lit::Str(_)) => {
                return quote!((*#value == #text && #then));
            }
            _ => self.one_level(prefix, value, true),
        };
        let then = parts.iter().rfold(then, |then, (part, inner)| inner.test(prefix, part, then));
        quote!(match #subject { #pattern => #then, _ => false })
    }

    /// Statements that bind the variables, to the parts of `value` or to references into it.
    pub(crate) fn take(&self, prefix: &TokenStream, value: &Ident, borrows: bool) -> TokenStream {
        let (statement, parts) = match self {
            Pattern::Variable(variable, _, inner) => {
                let parts = borrows.then(|| inner.take(prefix, value, borrows));
                return quote!(#parts let #variable = #value;);
            }
            _ if self.variables().is_empty() => return TokenStream::new(),
            Pattern::List(first, rest, last) if !borrows => {
                let parts = self.one_level(prefix, value, borrows).2;
                let names: Vec<_> = parts.iter().map(|(name, _)| name).collect();
                let (front, back) =
                    (&names[..first.len()], names[names.len() - last.len()..].iter().rev());
                let middle = rest.as_ref().map(|_| names[first.len()]).into_iter();
                let statement = quote! {
                    let mut #value = #value.into_iter();
                    #(let Some(#front) = #value.next() else { unreachable!() };)*
                    #(let Some(#back) = #value.next_back() else { unreachable!() };)*
                    #(let #middle: Vec<_> = #value.collect();)*
                };
                (statement, parts)
            }
            _ => {
                let (pattern, subject, parts) = self.one_level(prefix, value, borrows);
                (quote!(let (#pattern) = #subject else { unreachable!() };), parts)
            }
        };
        let parts = parts.iter().map(|(part, inner)| inner.take(prefix, part, borrows));
        quote!(#statement #(#parts)*)
    }

    /// A pattern of Rust's for the outermost layer, what it is to match, and a local for each part.
    fn one_level(
        &self,
        prefix: &TokenStream,
        value: &Ident,
        borrows: bool,
    ) -> (TokenStream, TokenStream, Vec<(Ident, &Pattern<'a>)>) {
        let inner: Vec<&Pattern> = match self {
            Pattern::Form(_, _, fields) => fields.iter().map(|(_, field)| field).collect(),
            Pattern::List(first, rest, last) => {
                first.iter().chain(rest.as_deref()).chain(last).collect()
            }
            Pattern::Tuple(items) => items.iter().collect(),
            Pattern::Some(inner) => vec![inner],
            _ => Vec::new(),
        };
        let locals: Vec<_> =
            (0..inner.len()).map(|index| format_ident!("{value}_{index}")).collect();
        let (pattern, subject) = match self {
            Pattern::Form(nonterminal, form, fields) => {
                let (path, names) =
                    (nonterminal.path_of(form), fields.iter().map(|(name, _)| name));
                let (inside, borrow) = (
                    nonterminal.inside(value),
                    (borrows && !nonterminal.is_struct).then(|| quote!(&)),
                );
                (quote!(#prefix #path { #(#names: #locals,)* .. }), quote!(#borrow #inside))
            }
            Pattern::List(first, rest, _) => {
                let marks =
                    (0..).map(|at| (at == first.len() && rest.is_some()).then(|| quote!(@ ..)));
                let items = locals.iter().zip(marks).map(|(local, mark)| quote!(#local #mark));
                (quote!([#(#items),*]), quote!(&#value[..]))
            }
            Pattern::Tuple(_) => (quote!((#(#locals),*)), quote!(#value)),
            Pattern::Some(_) => (quote!(Some(#(#locals)*)), quote!(#value)),
            Pattern::Plain(pattern) => (quote!(#pattern), quote!(#value)),
            Pattern::Anything | Pattern::Variable(..) => (quote!(_), quote!(#value)),
        };
        (pattern, subject, locals.into_iter().zip(inner).collect())
    }
}

fn plain_variables(pattern: &Pat) -> Vec<Ident> {
    let all =
        |patterns: &mut dyn Iterator<Item = &Pat>| patterns.flat_map(plain_variables).collect();
    match pattern {
        Pat::Ident(it) if is_variable(&it.ident) => vec![it.ident.clone()],
        Pat::Or(either) => all(&mut either.cases.iter().take(1)),
        Pat::Paren(inner) => plain_variables(&inner.pat),
        Pat::Slice(list) => all(&mut list.elems.iter()),
        Pat::Struct(literal) => all(&mut literal.fields.iter().map(|field| &*field.pat)),
        Pat::Tuple(tuple) => all(&mut tuple.elems.iter()),
        Pat::TupleStruct(call) => all(&mut call.elems.iter()),
        _ => Vec::new(),
    }
}

/// The lints that the code of a pattern may set off.
pub(crate) fn allowances() -> TokenStream {
    quote! {
        #[allow(unused_variables, unused_mut, unused_parens, unreachable_patterns)]
        #[allow(irrefutable_let_patterns, clippy::all)]
    }
}
