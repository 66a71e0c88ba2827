//! `#[translate]`: adds the methods that the user's `impl` block leaves out.
//!
//! A *translator* is a method that takes a node of one nonterminal. It is a `match`, with a *case*
//! for each rule and for each form that no rule covers. A case gets each field that it needs by a
//! *step*, which usually calls a translator. The work goes in that order:
//!
//! | File | Decides |
//! |---|---|
//! | `translators.rs` | which translators there are |
//! | `rules.rs` | which rules each has |
//! | `cases.rs`, `steps.rs` | what each case does |
//! | `flow.rs` | which inherited arguments and extra results pass through each |
//! | `emit.rs` | the code |

mod arguments;
mod cases;
mod emit;
mod flow;
mod methods;
mod rules;
mod steps;
mod translators;
mod written;

pub(crate) use arguments::Arguments;
pub(crate) use methods::{Methods, success_type};

use crate::callback;
use crate::grammar::Grammar;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::cell::RefCell;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Error, Ident, ItemImpl, Result, Type, parenthesized};

/// What every phase goes by.
struct Job<'a> {
    source: &'a Grammar,
    /// The source's module, and `::`.
    source_prefix: TokenStream,
    target: &'a Grammar,
    arguments: &'a Arguments,
    methods: &'a Methods,
    /// Where errors point that concern no method in particular.
    blame: Span,
    errors: RefCell<Vec<Error>>,
}

impl Job<'_> {
    /// One mistake often shows in several cases, and is reported for the first.
    fn report(&self, error: Error) {
        let describe = |error: &Error| format!("{error} {:?}", error.span());
        let mut errors = self.errors.borrow_mut();
        if !errors.iter().any(|earlier| describe(earlier) == describe(&error)) {
            errors.push(error);
        }
    }
}

/// Keeps the block as it was written, so that editors understand it, and asks for both grammars.
pub(crate) fn request_grammars(arguments: TokenStream, block: &ItemImpl) -> Result<TokenStream> {
    let Arguments { from, to, .. } = syn::parse2(arguments.clone())?;
    let defaults =
        callback::request(&[from, to], false, "generate_defaults", &quote!((#arguments) #block));
    let (stand_in, block) = (stand_in(block), methods::plain_rust(block.clone()));
    Ok(quote!(#stand_in #block #defaults))
}

/// A type for a pass that has no state. A glob import yields to any item of the same name, so this
/// does no harm where the user has declared one.
fn stand_in(block: &ItemImpl) -> Option<TokenStream> {
    let Type::Path(path) = &*block.self_ty else { return None };
    let name = path.path.get_ident().filter(|_| !methods::has_state(block))?;
    let module = format_ident!("__stateless_{}", crate::names::snake(name));
    let name = Ident::new(&name.to_string(), Span::call_site());
    Some(quote! {
        mod #module {
            #[derive(Default)]
            #[allow(dead_code, unreachable_pub)]
            pub struct #name;
        }
        #[allow(unused_imports)]
        use #module::*;
    })
}

/// Continues [`request_grammars`], now that each language has put its grammar in front.
pub(crate) fn generate_defaults(input: ParseStream) -> Result<TokenStream> {
    let (grammars, arguments);
    grammars = callback::grammars(input)?;
    parenthesized!(arguments in input);
    let (arguments, block): (Arguments, ItemImpl) = (arguments.parse()?, input.parse()?);
    let job = Job {
        source: &grammars[0],
        source_prefix: crate::quoting::prefix_of(&arguments.from.to_token_stream()),
        target: &grammars[1],
        arguments: &arguments,
        methods: &Methods::of(&block),
        blame: block.self_ty.span(),
        errors: RefCell::default(),
    };
    let (methods, warnings) = match grammars.iter().position(|grammar| grammar.is_broken) {
        Some(broken) => (emit::stubs(&job, [&arguments.from, &arguments.to][broken]), None),
        None => {
            let mut plan = translators::Plan::new(&job);
            plan.assign_rules();
            plan.make_cases();
            plan.settle_flow();
            (plan.emit(), Some(plan.warnings()))
        }
    };

    // The methods are emitted despite errors, or each call of one would be a further error.
    let errors = job.errors.into_inner().into_iter().map(Error::into_compile_error);
    let (generics, _, bounds) = block.generics.split_for_impl();
    let (pass, allowances) = (&block.self_ty, crate::quoting::pattern::allowances());
    Ok(quote! {
        #(#errors)*
        #warnings
        #allowances
        #[allow(dead_code, unreachable_code)]
        impl #generics #pass #bounds { #methods }
    })
}
