//! The code of the generated translators.
//!
//! Locals start with two underscores, so that they cannot collide with the user's names.

use super::Job;
use super::cases::{Action, Case, Head, Supply, whole};
use super::methods::{Method, name_of, words};
use super::steps::Step;
use super::translators::{Inherited, Kind, Plan, Translator};
use super::written::Written;
use crate::names;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Ident, PatType, Path, Type};

impl Plan<'_> {
    pub(super) fn emit(&self) -> TokenStream {
        let generated = self.translators.iter().enumerate();
        let generated = generated.filter_map(|(index, translator)| {
            Some((index, translator, translator.cases.as_ref()?))
        });
        generated
            .map(|(index, translator, cases)| {
                Emitter { plan: self, index, translator }.method(cases)
            })
            .collect()
    }

    /// A macro cannot warn, but it can use something that is deprecated.
    pub(super) fn warnings(&self) -> TokenStream {
        let cases = self.translators.iter().flat_map(|it| it.cases.iter().flatten());
        let mut notes = Vec::new();
        for case in cases {
            let (Head::Form(form), Action::Rebuild(twin, _)) = (&case.head, &case.action) else {
                continue;
            };
            let dropped = form.field_names().into_iter().filter(|name| twin.field(name).is_none());
            for field in dropped.filter(|name| !self.job.arguments.drops.contains(name)) {
                let note = format!(
                    "this pass drops the `{field}` of `{}`; write a rule for that, or add `drops({field})`",
                    form.name
                );
                notes.extend((!notes.contains(&note)).then_some(note));
            }
        }
        let marker = Ident::new("DroppedField", self.job.blame);
        quote!(#(const _: () = { #[deprecated = #notes] struct #marker; _ = #marker; };)*)
    }
}

/// The methods that the user's code may call, for when a grammar is broken.
pub(super) fn stubs(job: &Job, broken: &Path) -> TokenStream {
    let usual = job
        .source
        .nonterminals
        .iter()
        .flat_map(|it| [names::function(&it.name), names::prefixed("default", &it.name)]);
    let usual = usual.filter(|name| job.methods.get(name).is_none());
    let declared = job.methods.all.iter().filter(|it| !it.has_body).map(|it| &it.signature);
    let broken = quote!(#broken::__Broken);
    quote!(#(fn #usual(&mut self, _: #broken) -> #broken { loop {} })* #(#declared { loop {} })*)
}

struct Emitter<'p, 'a> {
    plan: &'p Plan<'a>,
    index: usize,
    translator: &'p Translator<'a>,
}

impl<'a> Emitter<'_, 'a> {
    fn method(&self, cases: &[Case<'a>]) -> TokenStream {
        let Translator { name, source, extras, .. } = self.translator;
        let arms = cases.iter().map(|case| self.case(case));
        let (inside, signature) = (source.inside(quote!(__node)), self.signature());

        let mut used: Vec<usize> = extras.clone();
        for case in cases {
            used.extend(self.plan.gathered_by(case));
            used.extend(
                case.supplies()
                    .iter()
                    .filter_map(|it| if let Supply::Extra(it) = it { Some(it) } else { None }),
            );
            if let Action::Rule { extras, .. } = &case.action {
                used.extend(extras);
            }
        }
        let totals = self.plan.extras.iter().enumerate().filter(|(extra, _)| used.contains(extra)).map(|(extra, type_)| {
            let total = total(extra);
            quote_spanned!(type_.span()=> let mut #total = ::nanopass::__private::nothing::<#type_>();)
        });

        let traced = self
            .plan
            .job
            .arguments
            .trace
            .as_ref()
            .is_some_and(|it| it.is_empty() || it.contains(name));
        let text = name.to_string();
        let enter = traced
            .then(|| quote!(let __trace = ::nanopass::__private::Traced::enter(#text, &__node);));
        let leave = (traced && self.translator.target.is_some())
            .then(|| quote!(__trace.leave(&::nanopass::Syntax::to_term(&__output));));
        let mut result = quote!(__output);
        if !extras.is_empty() {
            let totals = extras.iter().map(|&extra| total(extra));
            result = quote!((#result, #(#totals),*));
        }
        if self.plan.is_fallible(self.translator) {
            result = quote!(Ok(#result));
        }
        let (header, start) = signature;
        quote! {
            #header {
                #start
                let __span = __node.span;
                #enter
                #(#totals)*
                let __output = match #inside { #(#arms)* };
                #leave
                #result
            }
        }
    }

    /// Also gives the statement that binds `__node`, if the signature does not.
    fn signature(&self) -> (TokenStream, TokenStream) {
        if let Kind::Declared(Method { attributes, visibility, signature, .. }) =
            self.translator.kind
        {
            let node =
                self.translator.method().and_then(|it| name_of(&it.parameters().next()?.pat));
            return (quote!(#(#attributes)* #visibility #signature), quote!(let __node = #node;));
        }
        let (Translator { name, source, extras, inherited, .. }, arguments) =
            (self.translator, self.plan.job.arguments);
        let mut result = self.output_type();
        if !extras.is_empty() {
            let extras = extras.iter().map(|&extra| &self.plan.extras[extra]);
            result = quote!((#result, #(#extras),*));
        }
        if let Some(error) = &arguments.error {
            result = quote!(::std::result::Result<#result, #error>);
        }
        let inherited = inherited.iter().map(|Inherited { name, type_ }| quote!(#name: #type_));
        let (this, from, source) = (self.this(), &arguments.from, &source.name);
        (quote!(fn #name(&mut #this, __node: #from::#source, #(#inherited),*) -> #result), quote!())
    }

    fn output_type(&self) -> TokenStream {
        let node = self.node_type();
        if self.translator.splices() { quote!(Vec<#node>) } else { node }
    }

    /// The type of one node that the translator gives.
    fn node_type(&self) -> TokenStream {
        let to = &self.plan.job.arguments.to;
        match self.translator.target.map(|target| &target.name) {
            Some(name) => quote!(#to::#name),
            None => self.translator.method().map(Method::result).into_token_stream(),
        }
    }

    /// It has the user's hygiene, so that a guard can mention it.
    fn this(&self) -> Ident {
        Ident::new("self", self.plan.job.blame)
    }

    fn case(&self, case: &Case<'a>) -> TokenStream {
        let steps = case.inputs.iter().filter(|(_, step)| !matches!(step, Step::Keep)).map(
            |(name, step)| {
                let local = local(name);
                let value = self.step(step, &local);
                quote!(let #local = #value;)
            },
        );
        let action = self.action(case);
        let (prefix, source) = (&self.plan.job.source_prefix, self.translator.source);
        let (head, start) = match &case.head {
            Head::Form(form) => {
                let (path, fields) = (source.path_of(form), form.field_names());
                let locals = fields.iter().map(|field| local(field));
                (quote!(#prefix #path { #(#fields: #locals,)* .. }), quote!())
            }
            Head::Included(inner) => {
                let (paths, local, name) = (
                    inner.forms.iter().map(|it| source.path_of(it)),
                    local(&whole(inner)),
                    &inner.name,
                );
                (
                    quote!(#(#prefix #paths { .. })|*),
                    quote!(let Ok(#local) = #prefix #name::try_from(__node) else { unreachable!() };),
                )
            }
            Head::Rest(name) => {
                let local = local(name);
                (quote!(_), quote!(let #local = __node;))
            }
            Head::Pattern(pattern, guard) => {
                let part = Ident::new("__part", Span::call_site());
                let outermost = pattern.form().map(|form| source.path_of(form));
                let outermost = outermost.map_or(quote!(_), |path| quote!(#prefix #path { .. }));
                let test = (guard.is_some() || !pattern.is_shallow()).then(|| {
                    let test = pattern.test(
                        prefix,
                        &part,
                        guard.as_ref().map_or(quote!(true), |it| quote!((#it))),
                    );
                    quote!(if { let #part = &__node; #test })
                });
                let (take, variables) = (pattern.take(prefix, &part, false), pattern.variables());
                let (names, locals) = (
                    variables.iter().map(|it| &it.name),
                    variables.iter().map(|it| local(&it.name)),
                );
                (
                    quote!(#outermost #test),
                    quote!(let (#(#locals,)*) = { let #part = __node; #take (#(#names,)*) };),
                )
            }
        };
        quote!(#head => { #start #(#steps)* #action })
    }

    fn action(&self, case: &Case<'a>) -> TokenStream {
        match &case.action {
            Action::Invalid => quote!(unreachable!()),
            Action::Forward => local(&case.inputs[0].0).into_token_stream(),
            Action::Rebuild(twin, supplies) => {
                let (to, target) =
                    (&self.plan.job.arguments.to, self.translator.target.expect("it has a twin"));
                let (name, path, fields) = (&target.name, target.path_of(twin), twin.field_names());
                let values = supplies.iter().map(|supply| self.supply(supply, None));
                let node = match target.is_struct {
                    true => quote!(#to::#path { span: __span, #(#fields: #values),* }),
                    false => {
                        quote!(#to::#name { span: __span, form: ::std::boxed::Box::new(#to::#path { #(#fields: #values),* }) })
                    }
                };
                if self.translator.splices() { quote!(vec![#node]) } else { node }
            }
            Action::Rule { method, arguments, node, extras } => {
                let arguments = arguments
                    .iter()
                    .map(|(supply, parameter)| self.argument(method, supply, parameter));
                let call = self.call(method, arguments.collect());
                let result = self.adapt(self.combine(call, extras, &[]), node);
                let place = self
                    .translator
                    .target
                    .map(|_| quote!(::nanopass::Syntax::inherit_span(&mut __result, __span);));
                quote!(let mut __result = #result; #place __result)
            }
        }
    }

    /// Takes what a rule gives, which is a `given`, to what the translator gives.
    fn adapt(&self, value: TokenStream, given: &Type) -> TokenStream {
        let (written, output) = (Written::of(given), &self.translator.output);
        let wanted = respan(self.node_type(), given.span());
        let name = Ident::new("__given", given.span());
        let adapted = if self.translator.splices() && !self.is_included(&written) {
            quote_spanned!(given.span()=> ::nanopass::__private::Several::<#wanted>::several(#name))
        } else if self.translator.splices() && written.item().is_some() {
            quote!(IntoIterator::into_iter(#name).map(<#wanted>::from).collect::<Vec<_>>())
        } else if self.translator.splices() {
            quote!(vec![<#wanted>::from(#name)])
        } else if self.plan.includes(output, &written) {
            quote!(<#wanted>::from(#name))
        } else {
            quote_spanned!(given.span()=> ::nanopass::__private::Becomes::<#wanted>::become_(#name))
        };
        quote!({ let #name = #value; #adapted })
    }

    /// Whether `given` holds nodes of a nonterminal that the translator's own includes.
    fn is_included(&self, given: &Written) -> bool {
        let output = &self.translator.output;
        self.plan.includes(output.item().unwrap_or(output), given.item().unwrap_or(given))
    }

    fn argument(&self, rule: &Method, supply: &Supply, parameter: &PatType) -> TokenStream {
        let (value, type_) = (self.supply(supply, Some(&parameter.ty)), &parameter.ty);
        let is_generic = !rule.signature.generics.params.is_empty()
            || words(type_.to_token_stream()).contains(&"impl".to_owned());
        if is_generic || !matches!(supply, Supply::Input(_) | Supply::Span) {
            return value;
        }
        let name = Ident::new("__argument", type_.span());
        let checked = quote_spanned!(type_.span()=> ::nanopass::__private::ArrivesAs::<#type_>::arrive(#name));
        quote!({ let #name = #value; #checked })
    }

    fn supply(&self, supply: &Supply, type_: Option<&Type>) -> TokenStream {
        match supply {
            Supply::Input(name) => local(name).into_token_stream(),
            Supply::Span => quote!(__span),
            Supply::Inherited(name) => {
                self.inherited(Inherited { name, type_: type_.expect("it is a parameter") })
            }
            Supply::Extra(extra) => {
                let total = total(*extra);
                quote!(::std::mem::take(&mut #total))
            }
        }
    }

    /// The value to pass for an inherited argument of something that this translator calls.
    fn inherited(&self, wanted: Inherited) -> TokenStream {
        let own = self.translator.inherited.iter().find(|own| own.name == wanted.name);
        let span = wanted.type_.span();
        match (own, wanted.type_) {
            (Some(Inherited { name, type_: Type::Reference(_) }), _) => quote!(#name),
            (Some(Inherited { name, .. }), Type::Reference(_)) => quote_spanned!(span=> &#name),
            (Some(Inherited { name, .. }), _) => {
                quote_spanned!(span=> ::std::clone::Clone::clone(&#name))
            }
            (None, _) if self.plan.declared_above(self.index, wanted.name).is_some() => {
                let (name, argument) = (&self.translator.name, wanted.name);
                let message =
                    format!("`{name}` has to pass on `{argument}`, so it needs that argument too");
                self.plan.job.report(Error::new(name.span(), message));
                quote!(unreachable!())
            }
            (None, Type::Reference(syn::TypeReference { mutability, elem, .. })) => {
                let start = if let Type::Slice(_) = **elem {
                    quote!([])
                } else {
                    quote_spanned!(span=> <#elem as ::nanopass::__private::Initial>::initial())
                };
                quote!(&#mutability #start)
            }
            (None, type_) => {
                quote_spanned!(span=> <#type_ as ::nanopass::__private::Initial>::initial())
            }
        }
    }

    /// Plain loops, because they compile much faster than iterator chains.
    fn step(&self, step: &Step, value: &Ident) -> TokenStream {
        let inner = |inner: &Step| self.step(inner, value);
        match step {
            Step::Keep => quote!(#value),
            Step::Call { translator, beside } => {
                let callee = &self.plan.translators[*translator];
                let arguments = [quote!(#value)]
                    .into_iter()
                    .chain(callee.inherited.iter().map(|&it| self.inherited(it)));
                let call = match callee.method() {
                    Some(method) => self.call(method, arguments.collect()),
                    None => {
                        let (this, name) = (self.this(), &callee.name);
                        let call =
                            quote_spanned!(self.plan.job.blame=> #this.#name(#(#arguments),*));
                        self.propagate(
                            call,
                            self.plan.is_fallible(callee).then_some(self.translator.name.span()),
                        )
                    }
                };
                self.combine(call, &callee.extras, beside)
            }
            Step::Terminal(method) => {
                let inherited = method
                    .parameters()
                    .skip(1)
                    .filter_map(|it| Some(Inherited { name: name_of(&it.pat)?, type_: &it.ty }));
                self.call(
                    method,
                    [quote!(#value)]
                        .into_iter()
                        .chain(inherited.map(|it| self.inherited(it)))
                        .collect(),
                )
            }
            Step::Widen(step) => {
                let node = inner(step);
                quote!(::std::convert::Into::into(#node))
            }
            Step::Join(step, joiner) => {
                let (nodes, join) = (
                    inner(step),
                    joiner
                        .map_or(quote!(unreachable!()), |it| self.call(it, vec![quote!(__nodes)])),
                );
                quote!({
                    let mut __nodes = Vec::from_iter(#nodes);
                    if __nodes.len() == 1 { __nodes.remove(0) } else { #join }
                })
            }
            Step::Each(item) | Step::Splice(item) => {
                let (add, item) = (
                    if let Step::Each(_) = step { quote!(push) } else { quote!(extend) },
                    inner(item),
                );
                quote!({
                    let mut __items = Vec::with_capacity(#value.len());
                    for #value in #value { __items.#add(#item); }
                    __items
                })
            }
            Step::Optional(item) => {
                let item = inner(item);
                quote!(match #value { Some(#value) => Some(#item), None => None })
            }
            Step::Tuple(items) => {
                let parts: Vec<_> =
                    (0..items.len()).map(|index| format_ident!("{value}_{index}")).collect();
                let items = items.iter().zip(&parts).map(|(item, part)| self.step(item, part));
                quote!({ let (#(#parts),*) = #value; (#(#items),*) })
            }
        }
    }

    /// Adds the `extras` of `call` to the totals, apart from those that stay `beside` the node.
    fn combine(&self, call: TokenStream, extras: &[usize], beside: &[usize]) -> TokenStream {
        if extras.is_empty() && beside.is_empty() {
            return call;
        }
        let part = |extra: &usize| format_ident!("__part{extra}");
        let parts = extras.iter().map(part);
        let combined = extras.iter().filter(|it| !beside.contains(it)).map(|extra| {
            let (total, part) = (total(*extra), part(extra));
            quote_spanned!(self.plan.extras[*extra].span()=> ::nanopass::Combine::combine(&mut #total, #part);)
        });
        let beside = beside.iter().map(|it| {
            if extras.contains(it) {
                part(it).into_token_stream()
            } else {
                quote!(Default::default())
            }
        });
        quote!({ let (__child #(, #parts)*) = #call; #(#combined)* (__child #(, #beside)*) })
    }

    /// A call of one of the user's methods. A type error in it is blamed on that method.
    fn call(&self, method: &Method, arguments: Vec<TokenStream>) -> TokenStream {
        let (name, this) = (&method.signature.ident, self.this());
        let call = match method.signature.receiver() {
            Some(_) => quote_spanned!(name.span()=> #this.#name(#(#arguments),*)),
            None => quote_spanned!(name.span()=> Self::#name(#(#arguments),*)),
        };
        let result = match &method.signature.output {
            syn::ReturnType::Type(_, result) if method.is_fallible() => Some(result.span()),
            _ => None,
        };
        self.propagate(call, result)
    }

    /// Passes on the error of `call`, if that `can_fail` for a reason at this span.
    fn propagate(&self, call: TokenStream, can_fail: Option<Span>) -> TokenStream {
        let Some(span) = can_fail else { return call };
        if self.plan.is_fallible(self.translator) {
            return quote_spanned!(span=> #call?);
        }
        let message = match self.translator.method() {
            Some(method) => format!(
                "`{}` calls something that can fail, so it must return a `Result`",
                method.name
            ),
            None => {
                "this can fail, but the pass cannot; add `error = TYPE` to its attribute".to_owned()
            }
        };
        self.plan.job.report(Error::new(span, message));
        quote!(#call.unwrap_or_else(|_| unreachable!()))
    }
}

/// The variable that holds a field. Its span is the macro's, whichever grammar the field came from.
fn local(field: &Ident) -> Ident {
    Ident::new(
        &format!("__{}_field", field.to_string().trim_start_matches("r#")),
        Span::call_site(),
    )
}

/// The variable in which one kind of extra result is combined.
fn total(extra: usize) -> Ident {
    format_ident!("__extra{extra}")
}

fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = tokens.into_iter().map(|mut token| {
        token.set_span(token.span().located_at(span));
        token
    });
    moved.collect()
}
