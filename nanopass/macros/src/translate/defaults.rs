//! The generated half of a translation.

use super::Arguments;
use super::methods::{Methods, call, parameters};
use crate::grammar::{Field, Form, Grammar, Nonterminal, Shape};
use crate::names;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Ident, ItemImpl, Result, Signature};

pub fn generate(
    source: &Grammar,
    target: &Grammar,
    arguments: &Arguments,
    block: &ItemImpl,
) -> Result<TokenStream> {
    let mut generator = Generator {
        source,
        target,
        arguments,
        methods: Methods::of(block),
        blame: block.self_ty.span(),
        this: Ident::new("self", Span::call_site()),
        needed: Vec::new(),
        errors: Vec::new(),
    };
    generator.check_rule_names();
    for nonterminal in &source.nonterminals {
        if nonterminal.name == "Program" || generator.is_mentioned(nonterminal) {
            generator.need(nonterminal);
        }
    }
    let mut generated = Vec::new();
    while let Some(&nonterminal) = generator.needed.get(generated.len()) {
        generated.push(generator.methods_for(nonterminal));
    }

    // The methods are emitted despite errors, or each call of one would be a further error.
    let errors = generator.errors.iter().map(Error::to_compile_error);
    let (generics, _, bounds) = block.generics.split_for_impl();
    let pass = &block.self_ty;
    Ok(quote! {
        #(#errors)*
        #[allow(dead_code, unused_variables, unused_mut, unreachable_code, clippy::all)]
        impl #generics #pass #bounds { #(#generated)* }
    })
}

struct Generator<'a> {
    source: &'a Grammar,
    target: &'a Grammar,
    arguments: &'a Arguments,
    methods: Methods<'a>,
    /// Where errors point that concern no method in particular.
    blame: Span,
    this: Ident,
    /// The source's nonterminals that some method translates.
    needed: Vec<&'a Nonterminal>,
    errors: Vec<Error>,
}

impl<'a> Generator<'a> {
    fn methods_for(&mut self, nonterminal: &'a Nonterminal) -> TokenStream {
        let Some(counterpart) = self.counterpart(&nonterminal.name) else {
            return TokenStream::new();
        };
        let method = names::function(&nonterminal.name);
        let default = names::prefixed("default", &nonterminal.name);
        let name = match self.methods.get(&method) {
            None => method,
            Some(_) if self.methods.calls(&default) => default,
            Some(_) => return TokenStream::new(),
        };

        let Arguments { from, to, error, .. } = self.arguments;
        let (input, output) = (&nonterminal.name, &counterpart.name);
        let body = if self.is_untouched(input) {
            quote!(__node)
        } else {
            let arms: Vec<_> =
                nonterminal.forms.iter().map(|form| self.arm(nonterminal, form)).collect();
            let node = if nonterminal.is_struct { quote!(__node) } else { quote!(*__node.form) };
            quote!({ let span = __node.span; match #node { #(#arms)* } })
        };
        let (result, body) = match error {
            Some(error) => (quote!(::std::result::Result<#to::#output, #error>), quote!(Ok(#body))),
            None => (quote!(#to::#output), body),
        };
        let this = &self.this;
        quote!(fn #name(&mut #this, __node: #from::#input) -> #result { #body })
    }

    fn arm(&mut self, nonterminal: &'a Nonterminal, form: &'a Form) -> TokenStream {
        let body = match self.rule(&form.name) {
            Some(rule) => self.apply(rule, form),
            None => self.rebuild(nonterminal, form),
        };
        let body = body.unwrap_or_else(|error| {
            self.errors.push(error);
            quote!(unreachable!())
        });
        let (from, path) = (&self.arguments.from, nonterminal.path_of(form));
        let (fields, locals) = (form.field_names(), form.fields.iter().map(local));
        quote!(#from::#path { #(#fields: #locals,)* .. } => { #body })
    }

    fn apply(&mut self, rule: &Signature, form: &'a Form) -> Result<TokenStream> {
        let parameters = parameters(rule, &self.arguments.from)?;
        let arguments = parameters.iter().map(|parameter| match form.field(parameter.name) {
            Some(field) => {
                let local = local(field);
                Ok(quote!(#local))
            }
            None if parameter.name == "span" => Ok(quote!(span)),
            None => {
                let (name, fields) = (&form.name, list(form.field_names()));
                let message = format!("`{name}` has no such field; it has {fields}");
                Err(Error::new(parameter.name.span(), message))
            }
        });
        let call = call(rule, &self.this, &arguments.collect::<Result<Vec<_>>>()?);
        let translations = self.translate_fields(form, |field| {
            parameters.iter().any(|each| *each.name == field.name && !each.untranslated)
        });
        let result = Ident::new("__result", rule.output.span());
        Ok(quote! {
            #translations
            let mut #result = #call;
            ::nanopass::Syntax::inherit_span(&mut #result, span);
            #result
        })
    }

    fn rebuild(&mut self, nonterminal: &Nonterminal, form: &'a Form) -> Result<TokenStream> {
        let counterpart = self.counterpart(&nonterminal.name).expect("its method is being made");
        let same_form = |other: &&Form| other.name == form.name;
        let Some(twin) = counterpart.forms.iter().find(same_form) else {
            return Err(self.needs_rule(form, "which the target language lacks"));
        };
        for wanted in &twin.fields {
            let name = &wanted.name;
            match form.field(name) {
                None => return Err(self.needs_rule(form, &format!("which gains a field `{name}`"))),
                Some(field) if !self.translates_to(&field.shape, &wanted.shape) => {
                    return Err(self.needs_rule(form, &format!("whose `{name}` changes its type")));
                }
                Some(_) => {}
            }
        }
        let translations = self.translate_fields(form, |field| twin.field(&field.name).is_some());
        let (to, name, path) = (&self.arguments.to, &counterpart.name, counterpart.path_of(twin));
        let (fields, locals) = (twin.field_names(), twin.fields.iter().map(local));
        Ok(if counterpart.is_struct {
            quote!(#translations #to::#path { span, #(#fields: #locals),* })
        } else {
            quote!(#translations #to::#name { span, form: Box::new(#to::#path { #(#fields: #locals),* }) })
        })
    }

    /// Rebinds each wanted field to its translation, in the order of the grammar.
    fn translate_fields(&mut self, form: &'a Form, wanted: impl Fn(&Field) -> bool) -> TokenStream {
        let translations = form.fields.iter().filter(|field| wanted(field)).map(|field| {
            let local = local(field);
            let translation = self.translate(&field.shape, &local);
            quote!(let #local = #translation;)
        });
        translations.collect()
    }

    /// Plain loops, because they compile much faster than iterator chains.
    fn translate(&mut self, shape: &'a Shape, value: &Ident) -> TokenStream {
        if shape.names().into_iter().all(|name| self.is_untouched(name)) {
            return quote!(#value);
        }
        match shape {
            Shape::Named(name) => self.translate_named(name, value),
            Shape::Vec(item) => {
                let item = self.translate(item, value);
                quote!({
                    let mut __items = Vec::with_capacity(#value.len());
                    for #value in #value { __items.push(#item); }
                    __items
                })
            }
            Shape::Option(item) => {
                let item = self.translate(item, value);
                quote!(match #value { Some(#value) => Some(#item), None => None })
            }
            Shape::Tuple(items) => {
                let parts: Vec<_> =
                    (0..items.len()).map(|index| format_ident!("{value}_{index}")).collect();
                let items = items.iter().zip(&parts).map(|(item, part)| self.translate(item, part));
                quote!({ let (#(#parts),*) = #value; (#(#items),*) })
            }
        }
    }

    fn translate_named(&mut self, name: &Ident, value: &Ident) -> TokenStream {
        if let Some(written) = self.written_translation(name) {
            return call(written, &self.this, &[quote!(#value)]);
        }
        match self.source.nonterminal(name) {
            Some(nonterminal) if self.counterpart(name).is_some() => {
                self.need(nonterminal);
                let (this, method) = (&self.this, names::function(name));
                let question = self.arguments.error.as_ref().map(|_| quote!(?));
                quote_spanned!(self.blame=> #this.#method(#value) #question)
            }
            _ => quote!(#value),
        }
    }

    fn translates_to(&self, shape: &Shape, wanted: &Shape) -> bool {
        match (shape, wanted) {
            // The type of a written translation is for the Rust compiler to check.
            (Shape::Named(name), _) if self.written_translation(name).is_some() => true,
            (Shape::Named(name), Shape::Named(wanted)) => self.renamed(name) == wanted,
            (Shape::Vec(item), Shape::Vec(wanted))
            | (Shape::Option(item), Shape::Option(wanted)) => self.translates_to(item, wanted),
            (Shape::Tuple(items), Shape::Tuple(wanted)) => {
                items.len() == wanted.len()
                    && items
                        .iter()
                        .zip(wanted)
                        .all(|(item, wanted)| self.translates_to(item, wanted))
            }
            _ => false,
        }
    }

    /// Whether a `name` is the same type in both languages, and the pass leaves all of it alone.
    fn is_untouched(&self, name: &Ident) -> bool {
        self.source.reachable_from(name).into_iter().all(|part| {
            self.written_translation(part).is_none()
                && self.source.nonterminal(part).is_none_or(|nonterminal| {
                    self.counterpart(part).is_some_and(|other| other.origin == nonterminal.origin)
                        && !self.has_rule(nonterminal)
                })
        })
    }

    /// The override of a nonterminal, or the rule of a terminal.
    fn written_translation(&self, name: &Ident) -> Option<&'a Signature> {
        match self.source.nonterminal(name) {
            Some(_) => self.methods.get(&names::function(name)),
            None if self.forms().any(|form| form.name == *name) => None,
            None => self.rule(name),
        }
    }

    fn rule(&self, name: &Ident) -> Option<&'a Signature> {
        self.methods.get(&names::prefixed("on", name))
    }

    fn has_rule(&self, nonterminal: &Nonterminal) -> bool {
        nonterminal.forms.iter().any(|form| self.rule(&form.name).is_some())
    }

    fn is_mentioned(&self, nonterminal: &Nonterminal) -> bool {
        let methods =
            [names::function(&nonterminal.name), names::prefixed("default", &nonterminal.name)];
        self.has_rule(nonterminal) || methods.iter().any(|method| self.methods.calls(method))
    }

    fn need(&mut self, nonterminal: &'a Nonterminal) {
        if !self.needed.iter().any(|each| each.name == nonterminal.name) {
            self.needed.push(nonterminal);
        }
    }

    fn renamed<'n>(&'n self, name: &'n Ident) -> &'n Ident {
        self.arguments.renamed.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new)
    }

    fn counterpart(&self, name: &Ident) -> Option<&'a Nonterminal> {
        self.target.nonterminal(self.renamed(name))
    }

    fn forms(&self) -> impl Iterator<Item = &'a Form> + use<'a> {
        self.source.nonterminals.iter().flat_map(|nonterminal| &nonterminal.forms)
    }

    /// A misspelt rule would otherwise be an unused method, and its form would be copied.
    fn check_rule_names(&mut self) {
        let parts = self.source.nonterminals.iter().flat_map(Nonterminal::parts);
        let subjects = self.forms().map(|form| &form.name).chain(parts);
        let valid: Vec<Ident> = subjects.map(|name| names::prefixed("on", name)).collect();
        for rule in self.methods.rule_names().filter(|rule| !valid.contains(rule)) {
            let forms = list(self.forms().map(|form| &form.name));
            let message = format!("the source language has no such form; it has {forms}");
            self.errors.push(Error::new(rule.span(), message));
        }
    }

    fn needs_rule(&self, form: &Form, reason: &str) -> Error {
        let (name, rule) = (&form.name, names::prefixed("on", &form.name));
        let fields: Vec<String> = form.fields.iter().map(|field| field.name.to_string()).collect();
        let fields = fields.join(", ");
        Error::new(
            self.blame,
            format!("this pass forgets `{name}`, {reason}; add `fn {rule}({fields})`"),
        )
    }
}

/// The variable that holds a field. Its span is the macro's, whichever grammar the field came from.
fn local(field: &Field) -> Ident {
    Ident::new(&format!("__{}_field", field.name), Span::call_site())
}

fn list<'a>(names: impl IntoIterator<Item = &'a Ident>) -> String {
    let quoted: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if quoted.is_empty() { "none".to_owned() } else { quoted.join(", ") }
}
