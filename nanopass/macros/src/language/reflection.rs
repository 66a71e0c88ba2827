//! What lets the framework look into a node: `Syntax`, `Tree`, `Assemble`, and the grammar as data.
//!
//! Locals start with two underscores, so that they cannot collide with the name of a field.

use crate::grammar::{Field, Form, Grammar, Nonterminal, Role, Shape};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

/// `with_variables` are the nonterminals that can have a variable somewhere in them.
pub(super) fn implement(
    grammar: &Grammar,
    nonterminal: &Nonterminal,
    with_variables: &[&Ident],
) -> TokenStream {
    let (name, forms) = (&nonterminal.name, &nonterminal.forms);
    let patterns: Vec<_> = forms.iter().map(|form| pattern(nonterminal, form)).collect();
    let (paths, fields) =
        (forms.iter().map(|it| nonterminal.path_of(it)), forms.iter().map(Form::field_names));
    let (positions, choices) = (0..forms.len(), forms.iter().map(choose_field).collect::<Vec<_>>());
    let (shared, mutable) = match nonterminal.is_struct {
        true => (quote!(self), quote!(self)),
        false => (quote!(&*self.form), quote!(&mut *self.form)),
    };
    let field_mut = with_variables.contains(&name).then(|| {
        quote! {
            fn field_mut(&mut self, __index: usize) -> &mut dyn ::nanopass::__private::Part {
                match #mutable { #(#patterns => #choices,)* }
            }
        }
    });
    let (data, assemble) = (data(grammar, nonterminal, with_variables), assemble(nonterminal));
    quote! {
        impl ::nanopass::Syntax for #name {
            fn to_term(&self) -> ::nanopass::Term {
                ::nanopass::__private::term_of(self)
            }

            fn from_term(term: &::nanopass::Term) -> ::nanopass::__private::Read<Self> {
                ::nanopass::__private::from_term(term)
            }

            fn inherit_span(&mut self, span: ::nanopass::Span) {
                if self.span.is_none() && !span.is_none() {
                    self.span = span;
                    match #mutable {
                        #(#patterns => { #(::nanopass::Syntax::inherit_span(#fields, span);)* })*
                    }
                }
            }

            fn view(&self) -> ::nanopass::__private::View<'_> {
                ::nanopass::__private::View::Node(self)
            }

            fn view_mut(&mut self) -> ::nanopass::__private::ViewMut<'_> {
                ::nanopass::__private::ViewMut::Node(self)
            }

            fn widened(part: &dyn ::nanopass::__private::Part) -> ::nanopass::__private::Read<Self> {
                ::nanopass::__private::widen_node(part)
            }

            fn assign_name(&mut self, _: &::nanopass::Term) -> bool {
                false
            }
        }

        impl ::nanopass::__private::Tree for #name {
            fn nonterminal(&self) -> &'static ::nanopass::__private::Nonterminal {
                <Self as ::nanopass::__private::Assemble>::NONTERMINAL
            }

            fn form_index(&self) -> usize {
                match #shared { #(#paths { .. } => #positions,)* }
            }

            fn origin(&self) -> ::nanopass::Span {
                self.span
            }

            fn field(&self, __index: usize) -> &dyn ::nanopass::__private::Value {
                match #shared { #(#patterns => #choices,)* }
            }

            #field_mut
        }

        impl ::nanopass::__private::Assemble for #name {
            const NONTERMINAL: &'static ::nanopass::__private::Nonterminal = #data;

            fn assemble(
                __fields: &mut ::nanopass::__private::Fields,
            ) -> ::std::option::Option<Self> {
                ::std::option::Option::Some(#assemble)
            }
        }
    }
}

/// Matches `form`, and binds each field to its own name.
pub(super) fn pattern(nonterminal: &Nonterminal, form: &Form) -> TokenStream {
    let (path, fields) = (nonterminal.path_of(form), form.field_names());
    quote!(#path { #(#fields,)* .. })
}

fn choose_field(form: &Form) -> TokenStream {
    let fields = form.field_names();
    let positions = 0..fields.len();
    match fields.split_last() {
        None => quote!(::nanopass::__private::no_such_field()),
        Some((only, [])) => quote!(#only),
        Some((last, others)) => quote!(match __index { #(#positions => #others,)* _ => #last }),
    }
}

fn assemble(nonterminal: &Nonterminal) -> TokenStream {
    let nodes = nonterminal.forms.iter().map(|form| {
        let fields = form.fields.iter().map(|Field { name, shape, .. }| match shape {
            Shape::Vec(_) if form.is_spliced() => quote!(#name: __fields.rest()?),
            _ => quote!(#name: __fields.one()?),
        });
        let (path, span) = (
            nonterminal.path_of(form),
            nonterminal.is_struct.then(|| quote!(span: __fields.span,)),
        );
        quote!(#path { #span #(#fields),* })
    });
    if nonterminal.is_struct {
        return nodes.collect();
    }
    let positions = 0..nonterminal.forms.len();
    quote! {
        Self::from(match __fields.form_index {
            #(#positions => #nodes,)*
            _ => ::nanopass::__private::no_such_field(),
        })
        .at(__fields.span)
    }
}

fn data(grammar: &Grammar, nonterminal: &Nonterminal, with_variables: &[&Ident]) -> TokenStream {
    let forms = nonterminal.forms.iter().map(|form| {
        let fields = form.fields.iter().map(|field| {
            let name = field.name.to_string();
            let shape = match &field.shape {
                Shape::Vec(item) if form.is_spliced() => format!("{item}..."),
                shape => shape.to_string(),
            };
            let (scoping, is_labelled) = (scoping(form, field, with_variables), field.is_labelled);
            quote!(__Field { name: #name, shape: #shape, is_labelled: #is_labelled, scoping: #scoping })
        });
        let starts_with = match form.fields.first().filter(|_| form.bare).map(|first| &first.shape) {
            Some(Shape::Named(first)) if grammar.nonterminal(first).is_none() => {
                quote!(Some(::nanopass::__private::is_a::<#first>))
            }
            _ => quote!(None),
        };
        let (name, variant) = (form.text(), form.name.to_string());
        let (bare, is_included) = (form.bare, form.home.is_some());
        quote! {
            __Form {
                name: #name, variant: #variant, bare: #bare, is_included: #is_included,
                starts_with: #starts_with, fields: &[#(#fields),*],
            }
        }
    });
    let (name, is_struct) = (nonterminal.name.to_string(), nonterminal.is_struct);
    // Only a whole program is ever asked, and compiling this for the others would take time.
    let is_well_scoped = match grammar.entry().name == nonterminal.name {
        true => quote!(Some(::nanopass::__private::is_well_scoped::<Self>)),
        false => quote!(None),
    };
    let includes = nonterminal.includes.iter().map(Ident::to_string);
    let mut terminals: Vec<_> = nonterminal.parts().map(|part| (part.to_string(), part)).collect();
    terminals.sort_by(|one, other| one.0.cmp(&other.0));
    terminals.dedup_by(|one, other| one.0 == other.0);
    terminals.retain(|(_, part)| grammar.nonterminal(part).is_none());
    let terminals = terminals.iter().map(|(name, type_)| {
        quote!(__Terminal { name: #name, examples: <#type_ as ::nanopass::Syntax>::examples })
    });
    quote!({
        #[allow(unused_imports)]
        use ::nanopass::__private::{Field as __Field, Form as __Form, Terminal as __Terminal};
        &::nanopass::__private::Nonterminal {
            name: #name, is_struct: #is_struct, includes: &[#(#includes),*], forms: &[#(#forms),*],
            terminals: &[#(#terminals),*], is_well_scoped: #is_well_scoped,
        }
    })
}

fn scoping(form: &Form, field: &Field, with_variables: &[&Ident]) -> TokenStream {
    let binder = &field.binder;
    if binder.is_empty() && !field.shape.names().iter().any(|it| with_variables.contains(it)) {
        return quote!(None);
    }
    let (mut sees, mut parts_see) = (Vec::new(), Vec::new());
    for (position, other) in form.fields.iter().enumerate() {
        for viewer in other.binder.viewers.iter().filter(|viewer| viewer.name == field.name) {
            match viewer.position {
                None => sees.push(position),
                Some(part) => parts_see.push(quote!((#part, #position))),
            }
        }
    }
    if binder.is_empty() && sees.is_empty() && parts_see.is_empty() {
        return quote!(Some(&::nanopass::__private::Scoping::PLAIN));
    }
    let role = match binder.role {
        None => quote!(Holds),
        Some(Role::Binds) => quote!(Binds),
        Some(Role::Uses) => quote!(Uses),
        Some(Role::Assigns) => quote!(Assigns),
    };
    let namespace = binder.namespace.as_ref().map(Ident::to_string).unwrap_or_default();
    let [later, outside] = ["later", "outside"].map(|word| {
        binder.viewers.iter().any(|it| it.name == word && form.field(&it.name).is_none())
    });
    let sees_only = binder.sees_only.as_ref().map_or(quote!(None), |names| {
        let positions = names.iter().map(|name| form.fields.iter().position(|it| it.name == *name));
        quote!(Some(&[#(#positions),*]))
    });
    quote! {
        Some(&::nanopass::__private::Scoping {
            role: ::nanopass::__private::Role::#role,
            namespace: #namespace,
            binds_later: #later,
            binds_outside: #outside,
            sees: &[#(#sees),*],
            parts_see: &[#(#parts_see),*],
            sees_only: #sees_only,
        })
    }
}
