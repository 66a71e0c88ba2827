//! Which translator each rule belongs to.
//!
//! | The rule | Applies to |
//! |---|---|
//! | `on_if` | `If`, in each translator that can use what the rule gives |
//! | `on_test_if` | `If`, in the translator `test` |
//! | `on_expr_atom` | the forms that `Expr` has through `Atom`, in the translator `expr` |
//! | `on_test` | in the translator `test`, any form that would otherwise be an error |
//! | `on_symbol` | the terminal `Symbol` |
//! | `#[rule(pattern)] on_…` | what matches, in the translator that its name starts with, or as `on_if` |

use super::methods::Method;
use super::translators::{Kind, Plan, Translator};
use super::written::Written;
use crate::grammar::{Form, Nonterminal};
use crate::names;
use crate::quoting::form_name;
use crate::quoting::pattern::{Guarded, alternatives, head};
use syn::{Error, Expr, Ident, Pat, Result, Type};

#[derive(Clone)]
pub(super) struct Rule<'a> {
    pub method: &'a Method,
    pub subject: Subject<'a>,
    /// Whether its name says which translator it is for.
    pub is_qualified: bool,
}

#[derive(Clone)]
pub(super) enum Subject<'a> {
    Form(&'a Form),
    Included(&'a Nonterminal),
    Pattern(Box<Pat>, Option<Box<Expr>>),
}

impl<'a> Plan<'a> {
    pub(super) fn assign_rules(&mut self) {
        let methods = self.job.methods.all.iter().filter(|method| method.has_body);
        let (with_patterns, plain): (Vec<_>, Vec<_>) =
            methods.partition(|it| it.rule_attribute().is_some());
        let mut unqualified = Vec::new();
        for method in plain {
            if let Some(subject) = method.name.strip_prefix("on_") {
                unqualified.extend(self.assign_by_name(method, subject).map(|form| (method, form)));
            }
        }
        for method in with_patterns {
            if let Err(error) = self.assign_pattern(method) {
                self.job.report(error);
            }
        }
        for (method, form) in unqualified {
            self.assign_by_type(method, Some(form), None);
        }
        self.notice_splicing();
        self.find_untouched();
    }

    /// Gives the form, if the name says only that.
    fn assign_by_name(&mut self, method: &'a Method, subject: &str) -> Option<&'a Ident> {
        let source = self.job.source;
        if let Some(form) = source.forms().find(|form| names::snake(&form.name) == subject) {
            return Some(&form.name);
        }
        for translator in self.translators.iter_mut().filter(|it| it.can_have_rules()) {
            let (label, forms) = (translator.label(), &translator.source.forms);
            if label == subject {
                translator.last_resort = Some(method);
                return None;
            }
            let is_named = |name: &Ident| format!("{label}_{}", names::snake(name)) == subject;
            let form = forms.iter().find(|form| is_named(&form.name)).map(Subject::Form);
            let included =
                source.included_in(&translator.source.name).into_iter().find(|it| is_named(it));
            if let Some(subject) =
                form.or(included.and_then(|it| source.nonterminal(it)).map(Subject::Included))
            {
                translator.rules.push(Rule { method, subject, is_qualified: true });
                return None;
            }
        }
        // A misspelt rule would otherwise be an unused method, and its form would be copied.
        if !source
            .nonterminals
            .iter()
            .flat_map(Nonterminal::parts)
            .any(|it| names::snake(it) == subject)
        {
            let forms = names::list(source.forms().map(|form| &form.name));
            let message = format!("the source language has no such form; it has {forms}");
            self.job.report(Error::new(method.signature.ident.span(), message));
        }
        None
    }

    fn assign_pattern(&mut self, method: &'a Method) -> Result<()> {
        let Guarded { pattern, guard } =
            method.rule_attribute().expect("it has one").parse_args()?;
        for pattern in alternatives(&pattern) {
            let (path, subject) = (
                head(pattern),
                Subject::Pattern(Box::new(pattern.clone()), guard.clone().map(Box::new)),
            );
            let form = path.as_ref().and_then(form_name);
            let forms = || self.job.source.forms().map(|form| &form.name);
            if let Some(form) = form.filter(|form| !forms().any(|each| each == *form)) {
                return Err(names::unknown(
                    form,
                    format!("the source language has no form `{form}`"),
                    forms(),
                ));
            }
            let name = format!("{}_", method.name);
            let named = self.translators.iter_mut().filter(|it| {
                can_match(it, form) && name.starts_with(&format!("on_{}_", it.label()))
            });
            match named.max_by_key(|translator| translator.label().len()) {
                Some(translator) => {
                    translator.rules.push(Rule { method, subject, is_qualified: true })
                }
                None => self.assign_by_type(method, form, Some(subject)),
            }
        }
        Ok(())
    }

    fn assign_by_type(
        &mut self,
        method: &'a Method,
        form: Option<&Ident>,
        pattern: Option<Subject<'a>>,
    ) {
        let gives = Written::of(&self.split(&method.result()).0);
        let all: Vec<usize> = (0..self.translators.len())
            .filter(|&it| can_match(&self.translators[it], form))
            .collect();
        let fits =
            |&index: &usize| all.len() == 1 || self.can_use(&self.translators[index], &gives);
        let fitting: Vec<usize> = all.iter().copied().filter(fits).collect();

        // If the rule covered the form in one nonterminal only, the others would go unnoticed.
        let is_covered = |&index: &usize| {
            let source = &self.translators[index].source.name;
            let others =
                all.iter().filter(|&&other| self.translators[other].source.name == *source);
            others.into_iter().any(|other| {
                fitting.contains(other) || has_own_rule(&self.translators[*other], form)
            })
        };
        let is_clear = match (form, &pattern) {
            (None, _) => fitting.len() == 1,
            (Some(_), Some(_)) => all.is_empty() || !fitting.is_empty(),
            (Some(_), None) => all.iter().all(is_covered),
        };
        if !is_clear {
            let rest = method.name.trim_start_matches("on_");
            let names: Vec<_> = all
                .iter()
                .map(|&it| format!("`on_{}_{rest}`", self.translators[it].label()))
                .collect();
            let message =
                format!("it is not clear where this rule applies; call it {}", names.join(" or "));
            self.job.report(Error::new(method.signature.ident.span(), message));
        }
        for index in fitting {
            let translator = &mut self.translators[index];
            let plain = || form.and_then(|form| translator.source.form(form)).map(Subject::Form);
            let subject = pattern.clone().or_else(plain).expect("the translator has the form");
            translator.rules.push(Rule { method, subject, is_qualified: false });
        }
    }

    /// A type that is not recognised, such as an alias, is left for rustc to check.
    fn can_use(&self, translator: &Translator, gives: &Written) -> bool {
        let Some(nonterminal) = self.nonterminal_of(gives) else {
            return translator.output == *gives
                || self.translators.iter().all(|it| it.output != *gives);
        };
        let (one, wanted) = (
            Written::named(&nonterminal.name),
            translator.output.item().unwrap_or(&translator.output),
        );
        *wanted == one || self.includes(wanted, &one)
    }

    /// A translator gives several nodes if any of its rules does.
    fn notice_splicing(&mut self) {
        for index in 0..self.translators.len() {
            let Translator { rules, last_resort, kind, .. } = &self.translators[index];
            let is_inferred = matches!(kind, Kind::Implicit | Kind::Default);
            let results: Vec<Type> =
                rules.iter().map(|it| it.method).chain(*last_resort).map(Method::result).collect();
            let results: Vec<_> =
                results.iter().map(|result| Written::of(&self.split(result).0)).collect();
            if is_inferred
                && results.iter().any(|it| it.item().is_some() && self.nonterminal_of(it).is_some())
            {
                let output = &mut self.translators[index].output;
                *output = Written::List(Box::new(output.clone()));
            }
        }
    }

    fn find_untouched(&mut self) {
        let super::Job { source, arguments, .. } = self.job;
        if arguments.exhaustive.is_some() || arguments.trace.is_some() {
            return;
        }
        let is_left_alone = |name: &Ident| match source.nonterminal(name) {
            None => self.terminal_rule(name).is_none(),
            Some(nonterminal) => self.candidates(name).first().is_some_and(|&first| {
                let Translator { kind, rules, target, .. } = &self.translators[first];
                let is_shared =
                    target.is_some_and(|it| it.origin == nonterminal.origin && it.name == *name);
                is_shared && rules.is_empty() && matches!(kind, Kind::Implicit)
            }),
        };
        let all = source.nonterminals.iter().flat_map(|each| each.parts().chain([&each.name]));
        let mut verdicts = std::collections::HashMap::new();
        all.for_each(|name| {
            _ = verdicts.entry(name.to_string()).or_insert_with(|| is_left_alone(name))
        });
        let is_untouched = |name: &&Ident| {
            verdicts[&name.to_string()]
                && source.reachable_from(name).iter().all(|part| verdicts[&part.to_string()])
        };
        let names = source.nonterminals.iter().map(|each| &each.name);
        self.untouched = names.filter(is_untouched).map(Ident::to_string).collect();
    }

    pub(super) fn terminal_rule(&self, terminal: &Ident) -> Option<&'a Method> {
        let method = self.job.methods.get(format!("on_{}", names::snake(terminal)))?;
        let is_form =
            self.job.source.forms().any(|form| names::snake(&form.name) == names::snake(terminal));
        (!is_form && method.rule_attribute().is_none()).then_some(method)
    }
}

fn can_match(translator: &Translator, form: Option<&Ident>) -> bool {
    translator.can_have_rules() && form.is_none_or(|form| translator.source.form(form).is_some())
}

fn has_own_rule(translator: &Translator, form: Option<&Ident>) -> bool {
    translator
        .rules
        .iter()
        .any(|rule| matches!(rule.subject, Subject::Form(it) if Some(&it.name) == form))
}
