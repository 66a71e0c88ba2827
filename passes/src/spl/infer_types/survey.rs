//! What inference learns and its IR does not keep, for an editor to show.

use super::export::Exporter;
use super::table::Key;
use super::{Attempt, Inferrer, infer};
use crate::spl::Notation;
use nanopass::{AnyName, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::spl::names::method;
use splc_irs::spl::{Dialect, TypeKind, grouped};

/// The result of [`survey`]. In it, the member or method `m` of the class `C` is called `C.m`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Survey {
    /// The type of each variable, function and member, as the dialect writes it.
    pub types: FxHashMap<AnyName, String>,
    /// Each `object.m` and `pointer->m`, with the `C.m` that it means.
    pub accesses: Vec<(Span, Symbol)>,
}

/// Infers as the pass `infer-types` does. Where the program has an error, a type is written `_`.
pub fn survey(program: grouped::Program) -> Survey {
    let Attempt { program, inferrer } = nanopass::with_deep_stack(|| infer(program));
    let Inferrer { dialect, mut table, schemes, locals, classes, accesses, .. } = inferrer;
    let mut writer =
        Writer { dialect, exporter: Exporter::new(&mut table), types: Default::default() };
    for global in &program.globals {
        writer.write(&[], [(AnyName::Written(global.name), schemes[&global.name].type_)]);
    }
    for (&class, declared) in &classes {
        for (member, scheme) in &declared.members {
            let name = AnyName::Written(method(class, member.as_str()));
            writer.write(&[], scheme.iter().map(|scheme| (name, scheme.type_)));
        }
    }
    for function in &program.functions {
        let scheme = &schemes[&function.name];
        let names = function.parameters.iter().chain(function.locals.iter().map(|(name, _)| name));
        let variables = names.map(|name| (AnyName::Unique(*name), locals[name].type_));
        let itself = (AnyName::Written(function.name), scheme.type_);
        writer.write(&scheme.variables, std::iter::once(itself).chain(variables));
    }
    let qualified = |(span, class, member): (_, _, Symbol)| (span, method(class, member.as_str()));
    Survey { types: writer.types, accesses: accesses.into_iter().map(qualified).collect() }
}

struct Writer<'a> {
    dialect: Dialect,
    exporter: Exporter<'a>,
    types: FxHashMap<AnyName, String>,
}

impl Writer<'_> {
    /// Writes types that share their `variables`. One that the user has named keeps that name.
    fn write(&mut self, variables: &[Key], typed: impl IntoIterator<Item = (AnyName, Key)>) {
        let mut notation = Notation::new(self.dialect);
        for &variable in variables {
            if let TypeKind::Variable(number) = *self.exporter.export(variable).kind()
                && let Some(name) = self.exporter.variables[number as usize]
            {
                notation.name(number, name.as_str());
            }
        }
        for (name, type_) in typed {
            self.types.insert(name, notation.write(&self.exporter.export(type_)));
        }
    }
}
