//! The cases of each translator that is needed.

use super::methods::{Method, name_of, words};
use super::rules::{Rule, Subject};
use super::steps::Step;
use super::translators::{Kind, Plan};
use super::written::Written;
use crate::grammar::{Form, Nonterminal, Shape};
use crate::names;
use crate::quoting::Language;
use crate::quoting::pattern::{Pattern, Variable};
use quote::{ToTokens, quote};
use syn::{Error, Expr, Ident, PatType, Result, Type};

pub(super) struct Case<'a> {
    pub head: Head<'a>,
    /// The fields or variables that are used, in the order of their translation.
    pub inputs: Vec<(Ident, Step<'a>)>,
    pub action: Action<'a>,
}

/// What a case matches.
pub(super) enum Head<'a> {
    /// It binds each field.
    Form(&'a Form),
    Pattern(Pattern<'a>, Option<Box<Expr>>),
    /// The forms of an included nonterminal. It binds the node as one of that.
    Included(&'a Nonterminal),
    /// It binds the whole node, by this name.
    Rest(Ident),
}

pub(super) enum Action<'a> {
    Rule {
        method: &'a Method,
        arguments: Vec<(Supply<'a>, &'a PatType)>,
        node: Box<Type>,
        extras: Vec<usize>,
    },
    /// Builds this form of the target from these fields.
    Rebuild(&'a Form, Vec<Supply<'a>>),
    /// Gives its one input.
    Forward,
    /// An error has been reported.
    Invalid,
}

/// Where the value of a parameter or a field comes from.
pub(super) enum Supply<'a> {
    Input(&'a Ident),
    Span,
    Inherited(&'a Ident),
    /// All that the inputs gave of this extra result.
    Extra(usize),
}

impl<'a> Case<'a> {
    pub(super) fn for_each_step(&self, action: &mut dyn FnMut(&Step<'a>)) {
        self.inputs.iter().for_each(|(_, step)| step.for_each(action));
    }

    pub(super) fn supplies(&self) -> Vec<&Supply<'a>> {
        match &self.action {
            Action::Rule { arguments, .. } => arguments.iter().map(|(supply, _)| supply).collect(),
            Action::Rebuild(_, fields) => fields.iter().collect(),
            Action::Forward | Action::Invalid => Vec::new(),
        }
    }
}

impl<'a> Plan<'a> {
    pub(super) fn make_cases(&mut self) {
        self.check_arguments();
        let mut pending: Vec<usize> =
            (0..self.translators.len()).filter(|&it| self.is_root(it)).rev().collect();
        while let Some(index) = pending.pop() {
            let translator = &self.translators[index];
            if translator.cases.is_none() && !matches!(translator.kind, Kind::Override(_)) {
                let cases = self.cases_of(index);
                for case in &cases {
                    case.for_each_step(&mut |step| {
                        if let Step::Call { translator, .. } = step {
                            pending.push(*translator);
                        }
                    });
                }
                self.translators[index].cases = Some(cases);
            }
        }
    }

    /// Whether a translator is needed even if no generated code calls it.
    fn is_root(&self, index: usize) -> bool {
        let super::Job { arguments, methods, .. } = self.job;
        let translator = &self.translators[index];
        let is_declared_too = |rule: &Rule| {
            let declared =
                self.translators.iter().filter(|it| matches!(it.kind, Kind::Declared(_)));
            declared.flat_map(|it| &it.rules).any(|other| other.method.name == rule.method.name)
        };
        let is_entry = match &arguments.entry {
            Some(entry) => *entry == translator.source.name,
            None => translator.name == "program",
        };
        match translator.kind {
            Kind::Declared(_) => true,
            Kind::Implicit if is_entry || !translator.rules.iter().all(is_declared_too) => true,
            _ => methods.calls(&translator.name),
        }
    }

    fn cases_of(&mut self, index: usize) -> Vec<Case<'a>> {
        let translator = &self.translators[index];
        let (source, last_resort) = (translator.source, translator.last_resort);
        if translator.is_alias() || self.is_identity(index) {
            return vec![self.forward(index)];
        }
        let rules = translator.rules.clone();
        let (mut cases, mut catch_all, mut left): (Vec<Case>, _, Vec<&Form>) =
            (Vec::new(), None, source.forms.iter().collect());
        for rule in rules.iter().filter(|rule| matches!(rule.subject, Subject::Pattern(..))) {
            let case = self
                .pattern_case(index, rule)
                .unwrap_or_else(|error| self.invalid(Head::Rest(whole(source)), error));
            match &case.head {
                Head::Pattern(pattern, None) if pattern.is_shallow() => match pattern.form() {
                    Some(form) => left.retain(|each| each.name != form.name),
                    None => {
                        catch_all = Some(case);
                        continue;
                    }
                },
                Head::Rest(_) => {
                    catch_all = Some(case);
                    continue;
                }
                _ => {}
            }
            cases.push(case);
        }
        let (mut needs_last_resort, mut of_included) = (false, Vec::new());
        for rule in &rules {
            if let Subject::Included(inner) = rule.subject {
                let case = self.apply(index, rule.method, Head::Included(inner));
                of_included
                    .push(case.unwrap_or_else(|error| self.invalid(Head::Included(inner), error)));
            }
        }
        let is_included = |form: &Form| {
            rules.iter().any(|it| matches!(it.subject, Subject::Included(inner) if inner.form(&form.name).is_some()))
        };
        for form in left {
            let own = rules
                .iter()
                .filter(|it| matches!(it.subject, Subject::Form(it) if it.name == form.name));
            let case = match own.max_by_key(|rule| rule.is_qualified) {
                Some(rule) => self.apply(index, rule.method, Head::Form(form)),
                None if catch_all.is_some() || is_included(form) => continue,
                None => match self.rebuild(index, form) {
                    Err(_) if last_resort.is_some() => {
                        needs_last_resort = true;
                        continue;
                    }
                    rebuilt => rebuilt,
                },
            };
            cases.push(case.unwrap_or_else(|error| self.invalid(Head::Form(form), error)));
        }
        cases.append(&mut of_included);
        if let Some(method) = last_resort.filter(|_| needs_last_resort) {
            let case = self.apply(index, method, Head::Rest(whole(source)));
            cases.push(case.unwrap_or_else(|error| self.invalid(Head::Rest(whole(source)), error)));
        }
        cases.extend(catch_all);
        cases
    }

    fn is_identity(&self, index: usize) -> bool {
        let translator = &self.translators[index];
        matches!(translator.kind, Kind::Implicit)
            && self.untouched.contains(&translator.source.name.to_string())
    }

    fn forward(&self, index: usize) -> Case<'a> {
        let translator = &self.translators[index];
        let (name, shape) =
            (whole(translator.source), Shape::Named(translator.source.name.clone()));
        let step = self.step(&shape, &translator.output).unwrap_or_else(|| self.usual_step(&shape));
        Case { head: Head::Rest(name.clone()), inputs: vec![(name, step)], action: Action::Forward }
    }

    fn invalid(&self, head: Head<'a>, error: Error) -> Case<'a> {
        self.job.report(error);
        Case { head, inputs: Vec::new(), action: Action::Invalid }
    }

    fn pattern_case(&mut self, index: usize, rule: &Rule<'a>) -> Result<Case<'a>> {
        let Subject::Pattern(pattern, guard) = &rule.subject else {
            unreachable!("it has a pattern")
        };
        let language = Language { grammar: self.job.source, prefix: &self.job.source_prefix };
        let pattern = language
            .pattern(&Shape::Named(self.translators[index].source.name.clone()), pattern)?;
        self.apply(index, rule.method, Head::Pattern(pattern, guard.clone()))
    }

    fn apply(&mut self, index: usize, method: &'a Method, head: Head<'a>) -> Result<Case<'a>> {
        let source = self.translators[index].source;
        let variables = match &head {
            Head::Form(form) => form
                .fields
                .iter()
                .map(|it| Variable { name: it.name.clone(), shape: Some(it.shape.clone()) })
                .collect(),
            Head::Pattern(pattern, _) => pattern.variables(),
            Head::Included(inner) => {
                vec![Variable { name: whole(inner), shape: Some(Shape::Named(inner.name.clone())) }]
            }
            Head::Rest(name) => vec![Variable {
                name: name.clone(),
                shape: Some(Shape::Named(source.name.clone())),
            }],
        };
        let mut arguments = Vec::new();
        for parameter in method.parameters() {
            arguments.push((self.supply(index, parameter, &variables, &head)?, parameter));
        }
        let mut inputs = Vec::new();
        for Variable { name, shape } in variables {
            let takes_it =
                |(supply, _): &&(Supply, _)| matches!(supply, Supply::Input(it) if **it == name);
            if let Some((_, parameter)) = arguments.iter().find(takes_it) {
                let step =
                    shape.map_or(Step::Keep, |shape| self.parameter_step(&shape, &parameter.ty));
                let is_whole =
                    matches!(head, Head::Rest(_) | Head::Pattern(Pattern::Variable(..), _));
                if is_whole && matches!(step, Step::Call { translator, .. } if translator == index)
                {
                    let message = "to translate this parameter, the rule would have to call itself; \
                                   take it untranslated, or as another nonterminal";
                    return Err(Error::new_spanned(&parameter.ty, message));
                }
                inputs.push((name, step));
            }
        }
        let (node, extras) = self.split(&method.result());
        Ok(Case {
            head,
            inputs,
            action: Action::Rule { method, arguments, node: Box::new(node), extras },
        })
    }

    fn supply(
        &self,
        index: usize,
        parameter: &'a PatType,
        variables: &[Variable],
        head: &Head,
    ) -> Result<Supply<'a>> {
        let Some(name) = name_of(&parameter.pat) else {
            return Err(Error::new_spanned(
                &parameter.pat,
                "a rule's parameter must be the name of a field",
            ));
        };
        if variables.iter().any(|variable| variable.name == *name) {
            return Ok(Supply::Input(name));
        }
        if name == "span" {
            return Ok(Supply::Span);
        }
        if self.declared_above(index, name).is_some() {
            return Ok(Supply::Inherited(name));
        }
        let known = names::list(variables.iter().map(|variable| &variable.name));
        let message = match head {
            Head::Form(form) => format!("`{}` has no such field; it has {known}", form.name),
            Head::Pattern(..) => format!("the pattern has no such variable; it has {known}"),
            Head::Included(_) | Head::Rest(_) => {
                format!("this rule is for several forms, so it can take only the whole {known}")
            }
        };
        self.extra(&Written::of(&parameter.ty))
            .map(Supply::Extra)
            .ok_or_else(|| Error::new(name.span(), message))
    }

    fn parameter_step(&self, shape: &Shape, type_: &Type) -> Step<'a> {
        let from = self.job.arguments.from.segments.last().map(|segment| segment.ident.to_string());
        if from.is_some_and(|from| words(type_.to_token_stream()).contains(&from)) {
            return Step::Keep;
        }
        self.step(shape, &Written::of(type_)).unwrap_or_else(|| self.usual_step(shape))
    }

    fn rebuild(&self, index: usize, form: &'a Form) -> Result<Case<'a>> {
        let translator = &self.translators[index];
        let forgets = |reason: &str| self.needs_rule(index, form, reason);
        let target =
            translator.target.ok_or_else(|| forgets("for which nothing can be generated"))?;
        let twin = match target.is_struct && translator.source.is_struct {
            true => target.forms.first(),
            false => target.form(&form.name),
        };
        let twin =
            twin.ok_or_else(|| match self.job.target.forms().any(|it| it.name == form.name) {
                true => forgets(&format!("which the target's `{}` lacks", target.name)),
                false => forgets("which the target language lacks"),
            })?;
        let (mut inputs, mut fields) = (Vec::new(), Vec::new());
        for wanted in &twin.fields {
            let (name, type_) = (&wanted.name, Written::of_shape(&wanted.shape, &Written::named));
            let Some(position) = form.fields.iter().position(|field| field.name == *name) else {
                let extra = self
                    .extra(&type_)
                    .ok_or_else(|| forgets(&format!("which gains a field `{name}`")));
                fields.push(Supply::Extra(extra?));
                continue;
            };
            let step = self.step(&form.fields[position].shape, &type_);
            inputs.push((
                position,
                name.clone(),
                step.ok_or_else(|| forgets(&format!("whose `{name}` changes its type")))?,
            ));
            fields.push(Supply::Input(name));
        }
        if self.job.arguments.exhaustive.as_ref().is_some_and(|kept| !kept.contains(&form.name)) {
            self.job.report(forgets("which `exhaustive(..)` does not list"));
        }
        inputs.sort_by_key(|&(position, ..)| position);
        let inputs = inputs.into_iter().map(|(_, name, step)| (name, step)).collect();
        Ok(Case { head: Head::Form(form), inputs, action: Action::Rebuild(twin, fields) })
    }

    fn needs_rule(&self, index: usize, form: &Form, reason: &str) -> Error {
        let name = &form.name;
        let owners = self
            .translators
            .iter()
            .filter(|it| it.can_have_rules() && it.source.form(name).is_some());
        let label = if owners.count() > 1 {
            format!("{}_", self.translators[index].label())
        } else {
            String::new()
        };
        let (rule, fields) = (names::snake(name), form.field_names());
        let fields = quote!(#(#fields),*).to_string().replace(" ,", ",");
        let message =
            format!("this pass forgets `{name}`, {reason}; add `fn on_{label}{rule}({fields})`");
        Error::new(self.job.blame, message)
    }

    /// The names in the attribute must exist, or a slip in one would go unnoticed.
    fn check_arguments(&self) {
        let super::Job { source, arguments, .. } = self.job;
        let check = |listed: &[Ident], what: &str, known: Vec<&Ident>| {
            for name in listed.iter().filter(|name| !known.contains(name)) {
                let message = format!("there is no {what} `{name}`");
                self.job.report(names::unknown(name, message, known.iter().copied()));
            }
        };
        check(&arguments.drops, "field", source.forms().flat_map(Form::field_names).collect());
        check(
            arguments.exhaustive.as_deref().unwrap_or_default(),
            "form",
            source.forms().map(|it| &it.name).collect(),
        );
        check(
            arguments.trace.as_deref().unwrap_or_default(),
            "generated method",
            self.translators.iter().map(|it| &it.name).collect(),
        );
        check(
            arguments.entry.as_slice(),
            "nonterminal",
            source.nonterminals.iter().map(|it| &it.name).collect(),
        );
    }
}

/// What a rule calls a whole node: `expr`.
pub(super) fn whole(source: &Nonterminal) -> Ident {
    names::function(&source.name)
}
