//! `verify with` and `run with`, written or inherited.

use super::declaration::Header;
use crate::grammar::Heritage;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, Path, Result, Token};

mod keyword {
    syn::custom_keyword!(with);
}

/// `with f, g in union`. With `none` there are no functions.
pub(super) struct Hook {
    functions: Vec<Path>,
    union: Option<Path>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Verify,
    Run,
}

/// What a language has of one hook.
#[derive(Default)]
pub(super) struct Implementation {
    pub heritage: Heritage,
    /// Items for the language's module.
    pub items: TokenStream,
    /// The method of `Ir`, unless the default will do.
    pub method: TokenStream,
}

impl Parse for Hook {
    fn parse(input: ParseStream) -> Result<Hook> {
        input.parse::<keyword::with>()?;
        let functions = Punctuated::<Path, Token![,]>::parse_separated_nonempty(input)?;
        let union = input.parse::<Option<Token![in]>>()?.map(|_| input.parse()).transpose()?;
        Ok(Hook {
            functions: functions.into_iter().filter(|it| !it.is_ident("none")).collect(),
            union,
        })
    }
}

impl Purpose {
    pub(super) fn implement(
        self,
        header: &Header,
        written: Option<&Hook>,
        inherited: &Heritage,
    ) -> Result<Implementation> {
        match (written, header.parent()) {
            (Some(Hook { functions, .. }), _) if self == Purpose::Run && functions.len() > 1 => {
                Err(Error::new_spanned(&functions[1], "a language has only one interpreter"))
            }
            (Some(hook), _) if !hook.functions.is_empty() => Ok(self.written(header, hook)),
            (None, Some(parent)) => Ok(self.inherited(header, parent, inherited)),
            _ => Ok(Implementation::default()),
        }
    }

    fn written(self, header: &Header, Hook { functions, union }: &Hook) -> Implementation {
        let calls = |program: TokenStream| match self {
            Purpose::Verify => quote!(#(#functions(#program)?;)* Ok(())),
            Purpose::Run => quote!(Some(#(#functions)*(#program, input))),
        };
        let Some(union) = union else {
            let (heritage, items) = (Heritage::Functions(functions.clone()), TokenStream::new());
            return Implementation { heritage, items, method: self.method(calls(quote!(self))) };
        };
        let (name, calls) = (self.function_of_union(), calls(quote!(program)));
        let (parameter, result) = self.signature();
        let items = quote! {
            #[doc(hidden)]
            pub fn #name(program: &#union::Program, #parameter) -> #result { #calls }
        };
        Implementation { heritage: Heritage::Union, items, method: self.in_own_union(header) }
    }

    fn inherited(self, header: &Header, parent: &Path, inherited: &Heritage) -> Implementation {
        let start = |path: &Path| path.segments[0].ident.to_string();
        let is_same_crate = matches!(start(parent).as_str(), "super" | "crate" | "self");
        let is_sibling = start(parent) == "super" && parent.segments.len() == 2;
        let holds_here = |function: &Path| match start(function).as_str() {
            "super" => is_sibling,
            "crate" => is_same_crate,
            first => first == "nanopass",
        };
        let (name, input) =
            (self.function_of_union(), (self == Purpose::Run).then(|| quote!(input)));
        let import = quote!(#[doc(hidden)] pub use #parent::#name;);
        let as_parent = self.if_it_fits(match self {
            Purpose::Verify => quote!(<#parent::Program as ::nanopass::Ir>::verify(&program)),
            Purpose::Run => quote!(<#parent::Program as ::nanopass::Ir>::run(&program, input)),
        });
        let (heritage, items, method) = match inherited {
            Heritage::Nothing => return Implementation::default(),
            Heritage::Union if is_same_crate => {
                (Heritage::Union, import, self.in_own_union(header))
            }
            Heritage::Union | Heritage::ForeignUnion => {
                let body = self.if_it_fits(quote!(#name(&program, #input)));
                (Heritage::ForeignUnion, import, self.method(body))
            }
            Heritage::Functions(functions) if functions.iter().all(holds_here) => {
                let body = self.if_generic(functions, &as_parent);
                (inherited.clone(), TokenStream::new(), self.method(body))
            }
            _ => (Heritage::Itself, TokenStream::new(), self.method(as_parent)),
        };
        Implementation { heritage, items, method }
    }

    fn in_own_union(self, header: &Header) -> TokenStream {
        let (name, input) =
            (self.function_of_union(), (self == Purpose::Run).then(|| quote!(input)));
        let this = quote!(self);
        let program = quote_spanned!(header.name.span()=> ::nanopass::__private::united(#this));
        self.method(quote!(#name(&*#program, #input)))
    }

    /// Evaluates `call` if the program converts to the type that that wants for `program`.
    fn if_it_fits(self, call: TokenStream) -> TokenStream {
        let otherwise = if self == Purpose::Run { quote!(None) } else { quote!(Ok(())) };
        quote!(match ::nanopass::widen(self) { Ok(program) => #call, Err(_) => #otherwise })
    }

    fn if_generic(self, functions: &[Path], otherwise: &TokenStream) -> TokenStream {
        let hooks = functions.iter().map(|it| quote!(::nanopass::__private::Hook(#it, self)));
        match self {
            Purpose::Verify => quote! {
                use ::nanopass::__private::TryVerify as _;
                #(#hooks.try_verify().unwrap_or_else(|| #otherwise)?;)*
                Ok(())
            },
            Purpose::Run => quote! {
                use ::nanopass::__private::TryRun as _;
                #(#hooks)*.try_run(input).or_else(|| #otherwise)
            },
        }
    }

    fn method(self, body: TokenStream) -> TokenStream {
        let name = format_ident!("{}", self.word());
        let (parameter, result) = self.signature();
        quote!(fn #name(&self, #parameter) -> #result { #body })
    }

    /// What comes after the program, and the result.
    fn signature(self) -> (TokenStream, TokenStream) {
        match self {
            Purpose::Verify => (quote!(), quote!(::nanopass::__private::Read<()>)),
            Purpose::Run => {
                (quote!(input: &::nanopass::Input), quote!(Option<::nanopass::Outcome>))
            }
        }
    }

    fn function_of_union(self) -> syn::Ident {
        format_ident!("__{}_in_union", self.word())
    }

    fn word(self) -> &'static str {
        if self == Purpose::Run { "run" } else { "verify" }
    }
}
