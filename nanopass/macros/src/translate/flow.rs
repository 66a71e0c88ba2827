//! Which inherited arguments and extra results pass through the translators that have no signature.
//!
//! Such a translator takes an argument if something in its cases needs that, and a signature above it
//! in the tree has it. It gives each extra result that its cases come by and do not use up.

use super::cases::{Action, Case, Head, Supply};
use super::methods::{name_of, words};
use super::steps::Step;
use super::translators::{Inherited, Plan};
use quote::ToTokens;
use syn::{Error, Ident};

impl<'a> Plan<'a> {
    pub(super) fn settle_flow(&mut self) {
        let is_plain =
            self.extras.is_empty() && self.translators.iter().all(|it| it.inherited.is_empty());
        while !is_plain && (0..self.translators.len()).any(|index| self.grow(index)) {}
        for (index, translator) in self.translators.iter().enumerate() {
            let lost = self.extras_of(index).into_iter().find(|it| !translator.extras.contains(it));
            if let Some(extra) = lost {
                let (name, extra) = (&translator.name, self.extras[extra].to_token_stream());
                let message = format!(
                    "`{name}` would lose the extra result `{}`; \
                     take it as a parameter of a rule, or return it",
                    extra.to_string().replace(' ', "")
                );
                let span =
                    translator.method().map_or(self.job.blame, |it| it.signature.ident.span());
                self.job.report(Error::new(span, message));
            }
        }
    }

    /// The argument `name` of a signature whose nonterminal contains that of this translator.
    pub(super) fn declared_above(&self, index: usize, name: &Ident) -> Option<Inherited<'a>> {
        let here = &self.translators[index].source.name;
        let signatures = self.translators.iter().filter(|it| it.method().is_some());
        let mut named = signatures
            .filter_map(|it| Some((it, *it.inherited.iter().find(|it| it.name == name)?)));
        named
            .find(|(above, _)| self.job.source.reachable_from(&above.source.name).contains(&here))
            .map(|it| it.1)
    }

    /// Says whether the translator has gained anything.
    fn grow(&mut self, index: usize) -> bool {
        let translator = &self.translators[index];
        if translator.method().is_some() {
            return false;
        }
        let cases = translator.cases.iter().flatten();
        let wanted: Vec<Ident> = cases.flat_map(|case| self.arguments_of(case)).collect();
        // In the order of the signatures, so that the user can tell how to call it.
        let declared =
            self.translators.iter().filter(|it| it.method().is_some()).flat_map(|it| &it.inherited);
        let mut inherited: Vec<Inherited> = Vec::new();
        for name in declared.map(|it| it.name).filter(|name| wanted.contains(name)) {
            if inherited.iter().all(|it| it.name != name) {
                inherited.extend(self.declared_above(index, name));
            }
        }
        // Nothing is above the program to take a result.
        let extras = if translator.name == "program" { Vec::new() } else { self.extras_of(index) };
        let has_grown =
            inherited.len() > translator.inherited.len() || extras.len() > translator.extras.len();
        let translator = &mut self.translators[index];
        (translator.inherited, translator.extras) = (inherited, extras);
        has_grown
    }

    /// The names that may be inherited arguments which `case` needs.
    fn arguments_of(&self, case: &Case<'a>) -> Vec<Ident> {
        let mut names = Vec::new();
        case.for_each_step(&mut |step| match step {
            Step::Call { translator, .. } => {
                names.extend(
                    self.translators[*translator].inherited.iter().map(|it| it.name.clone()),
                );
            }
            Step::Terminal(method) => {
                names.extend(method.parameters().skip(1).filter_map(|it| name_of(&it.pat).cloned()))
            }
            _ => {}
        });
        for supply in case.supplies() {
            if let Supply::Inherited(name) = supply {
                names.push((*name).clone());
            }
        }
        if let Head::Pattern(_, Some(guard)) = &case.head {
            let (words, all) = (
                words(guard.to_token_stream()),
                self.translators.iter().flat_map(|it| &it.inherited),
            );
            names.extend(
                all.map(|it| it.name.clone()).filter(|name| words.contains(&name.to_string())),
            );
        }
        names
    }

    /// The extra results that are left at the end of some case.
    fn extras_of(&self, index: usize) -> Vec<usize> {
        let mut extras = Vec::new();
        for case in self.translators[index].cases.iter().flatten() {
            let is_taken = |extra: &usize| {
                case.supplies()
                    .iter()
                    .any(|it| matches!(it, Supply::Extra(taken) if taken == extra))
            };
            extras.extend(self.gathered_by(case).into_iter().filter(|extra| !is_taken(extra)));
            if let Action::Rule { extras: own, .. } = &case.action {
                extras.extend(own);
            }
        }
        extras.sort_unstable();
        extras.dedup();
        extras
    }

    /// The extra results that the steps of `case` combine.
    pub(super) fn gathered_by(&self, case: &Case<'a>) -> Vec<usize> {
        let mut extras = Vec::new();
        case.for_each_step(&mut |step| {
            if let Step::Call { translator, beside } = step {
                extras.extend(
                    self.translators[*translator].extras.iter().filter(|it| !beside.contains(it)),
                );
            }
        });
        extras
    }
}
