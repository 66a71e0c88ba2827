//! The arguments of the attribute.

use crate::grammar::comma_separated;
use crate::names;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, Path, Result, Token, Type, parenthesized};

pub(crate) struct Arguments {
    pub from: Path,
    pub to: Path,
    pub error: Option<Type>,
    /// Where the translation starts, if not at the entry of the source language.
    pub entry: Option<Ident>,
    /// Nonterminals that translate to one of another name.
    pub renamed: Vec<(Ident, Ident)>,
    /// The fields that a generated case may leave behind.
    pub drops: Vec<Ident>,
    /// If set, only these forms may do without a rule.
    pub exhaustive: Option<Vec<Ident>>,
    /// If set, the methods to trace. An empty list stands for all.
    pub trace: Option<Vec<Ident>>,
}

impl Arguments {
    pub(crate) fn renamed<'a>(&'a self, name: &'a Ident) -> &'a Ident {
        self.renamed.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new)
    }

    fn add(&mut self, name: Ident, input: ParseStream) -> Result<()> {
        if input.parse::<Option<Token![=>]>>()?.is_some() {
            self.renamed.push((name, input.parse()?));
            return Ok(());
        }
        match name.to_string().as_str() {
            "error" => self.error = Some(value(input)?),
            "entry" => self.entry = Some(value(input)?),
            "drops" => self.drops.extend(list(input)?),
            "exhaustive" => self.exhaustive = Some(list(input)?),
            "trace" => self.trace = Some(list(input)?),
            other => {
                let message = match names::nearest(
                    other,
                    ["error", "entry", "drops", "exhaustive", "trace"],
                ) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => {
                        "expected `error`, `entry`, `drops`, `exhaustive`, `trace` or `Old => New`"
                            .into()
                    }
                };
                return Err(Error::new(name.span(), message));
            }
        }
        Ok(())
    }
}

fn value<T: Parse>(input: ParseStream) -> Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

fn list(input: ParseStream) -> Result<Vec<Ident>> {
    if !input.peek(syn::token::Paren) {
        return Ok(Vec::new());
    }
    let names;
    parenthesized!(names in input);
    comma_separated(&names)
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> Result<Arguments> {
        let from = input.parse()?;
        input.parse::<Token![=>]>()?;
        let (to, (error, entry, renamed, drops, exhaustive, trace)) =
            (input.parse()?, Default::default());
        let mut arguments = Arguments { from, to, error, entry, renamed, drops, exhaustive, trace };
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            arguments.add(input.parse()?, input)?;
        }
        Ok(arguments)
    }
}
