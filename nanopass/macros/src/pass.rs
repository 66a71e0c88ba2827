//! `#[pass]`: wraps a typed function in a `Pass`, whose types are known only at run time.

use crate::names;
use crate::translate::{self, Methods, success_type};
use heck::ToShoutySnakeCase;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Error, FnArg, Item, ItemFn, ItemImpl, Result, ReturnType, Type};

pub(crate) fn declare(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    match syn::parse2(item)? {
        Item::Fn(function) if arguments.is_empty() => of_function(&function),
        Item::Fn(_) => {
            Err(Error::new_spanned(arguments, "a function's types name its IRs already"))
        }
        Item::Impl(block) => of_translation(arguments, block),
        other => Err(Error::new_spanned(other, "`#[pass]` belongs on a function or an `impl`")),
    }
}

fn of_translation(arguments: TokenStream, mut block: ItemImpl) -> Result<TokenStream> {
    let translate::Arguments { from, to, error, .. } = syn::parse2(arguments.clone())?;
    let pass = &block.self_ty;
    let name = names::function(&syn::parse2(quote!(#pass))?);
    let docs: Vec<_> = block.attrs.extract_if(.., |each| each.path().is_ident("doc")).collect();
    let methods = Methods::of(&block);
    let start = methods.get("program");
    let result = match (start, error) {
        (Some(start), _) if start.is_fallible() => start.signature.output.to_token_stream(),
        (None, Some(error)) => quote!(-> ::std::result::Result<#to::Program, #error>),
        _ => quote!(-> #to::Program),
    };
    // What `program` takes besides comes from the context.
    let further: Vec<_> = start.iter().flat_map(|start| start.parameters().skip(1)).collect();
    let values = further.iter().map(|parameter| &parameter.pat);
    let mut output = of_function(&syn::parse_quote! {
        #(#docs)*
        pub fn #name(program: #from::Program, #(#further),*) #result {
            <#pass as ::std::default::Default>::default().program(program, #(#values),*)
        }
    })?;
    output.extend(translate::request_grammars(arguments, &block)?);
    Ok(output)
}

fn of_function(function: &ItemFn) -> Result<TokenStream> {
    let ItemFn { attrs, vis, sig, .. } = function;
    let Some(FnArg::Typed(program)) = sig.inputs.first() else {
        return Err(Error::new_spanned(sig, "a pass takes the program as its first parameter"));
    };
    let name = &sig.ident;
    let from_context = sig.inputs.iter().skip(1).map(|_| quote!(context.get()?));
    let success = success_type(&sig.output);
    let question = success.map(|_| quote!(?));
    let (input, output, body) = match (&*program.ty, &sig.output) {
        (Type::Reference(reference), _) => {
            let body = quote!({ #name(&mut program, #(#from_context),*) #question; program });
            (&*reference.elem, &*reference.elem, body)
        }
        (input, ReturnType::Type(_, output)) => {
            (input, success.unwrap_or(output), quote!(#name(program, #(#from_context),*) #question))
        }
        _ => return Err(Error::new_spanned(sig, "a pass must return the program, or borrow it")),
    };
    let constant = format_ident!("{}", name.to_string().to_shouty_snake_case(), span = name.span());
    let (text, description) = (names::text(name), names::description(attrs));
    Ok(quote! {
        // Its visibility is also that of the constant, which may be the one that is exported.
        #[allow(unreachable_pub)]
        #function

        #[doc = #description]
        #[allow(unused_mut, unused_variables, clippy::unnecessary_mut_passed)]
        #vis const #constant: ::nanopass::Pass = ::nanopass::Pass::constant(
            #text,
            #description,
            (::nanopass::IrKind::of::<#input>(), ::nanopass::IrKind::of::<#output>()),
            |program, context| {
                let mut program = program.downcast::<#input>()?;
                Ok(::nanopass::AnyIr::new::<#output>(#body))
            },
        );
    })
}
