//! Which translators a pass has.

use super::Job;
use super::cases::Case;
use super::methods::{Method, name_of};
use super::rules::Rule;
use super::written::Written;
use crate::grammar::Nonterminal;
use crate::names;
use std::collections::HashSet;
use syn::{Error, Ident, Type};

pub(super) struct Plan<'a> {
    pub job: &'a Job<'a>,
    pub translators: Vec<Translator<'a>>,
    /// The types of all extra results. Each is known by its position here.
    pub extras: Vec<Type>,
    /// The source's nonterminals that are the target's too, and that the pass leaves alone.
    pub untouched: HashSet<String>,
}

pub(super) struct Translator<'a> {
    pub name: Ident,
    pub kind: Kind<'a>,
    pub source: &'a Nonterminal,
    /// The nonterminal that it gives one or several of, if it gives nodes at all.
    pub target: Option<&'a Nonterminal>,
    /// What it gives, apart from extra results.
    pub output: Written,
    pub inherited: Vec<Inherited<'a>>,
    pub extras: Vec<usize>,
    pub rules: Vec<Rule<'a>>,
    /// The rule for the forms that have no other, and no counterpart either.
    pub last_resort: Option<&'a Method>,
    /// `None` as long as nothing needs it to be generated.
    pub cases: Option<Vec<Case<'a>>>,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    /// It follows from the grammars.
    Implicit,
    /// The same, for an override to call as `default_expr`.
    Default,
    /// The user has written its signature.
    Declared(&'a Method),
    /// The user has written all of it.
    Override(&'a Method),
}

/// An argument that is passed down the tree.
#[derive(Clone, Copy)]
pub(super) struct Inherited<'a> {
    pub name: &'a Ident,
    pub type_: &'a Type,
}

impl<'a> Translator<'a> {
    pub(super) fn method(&self) -> Option<&'a Method> {
        match self.kind {
            Kind::Declared(method) | Kind::Override(method) => Some(method),
            _ => None,
        }
    }

    pub(super) fn can_have_rules(&self) -> bool {
        !matches!(self.kind, Kind::Override(_)) && !self.is_alias()
    }

    /// Whether it is generated, and gives several nodes for one.
    pub(super) fn splices(&self) -> bool {
        self.can_have_rules() && self.target.is_some() && self.output.item().is_some()
    }

    /// Whether it is `program` in a language whose entry has another name, and so a method of its own.
    pub(super) fn is_alias(&self) -> bool {
        self.name == "program" && self.source.name != "Program"
    }

    /// How its rules name it: `test` in `on_test_if`.
    pub(super) fn label(&self) -> String {
        match self.kind {
            Kind::Declared(method) => method.name.trim_end_matches('_').to_owned(),
            _ => names::snake(&self.source.name),
        }
    }
}

impl<'a> Plan<'a> {
    pub(super) fn new(job: &'a Job<'a>) -> Plan<'a> {
        let mut plan =
            Plan { job, translators: Vec::new(), extras: Vec::new(), untouched: HashSet::new() };
        for nonterminal in &job.source.nonterminals {
            plan.add_usual(nonterminal);
        }
        for method in job.methods.all.iter().filter(|method| !method.has_body) {
            if let Err(error) = plan.add_declared(method) {
                job.report(error);
            }
        }
        let entry = job.source.entry();
        if entry.name != "Program"
            && job.methods.get("program").is_none()
            && job.arguments.entry.is_none()
        {
            plan.add(
                Ident::new("program", job.blame),
                Kind::Implicit,
                entry,
                Some(job.target.entry()),
            );
        }
        plan
    }

    /// The translator that is named after `source`, and its `default_` if the user has written it.
    fn add_usual(&mut self, source: &'a Nonterminal) {
        let Job { target, arguments, methods, .. } = self.job;
        let is_entry = source.name == self.job.source.entry().name;
        let counterpart = target.nonterminal(arguments.renamed(&source.name));
        let counterpart = counterpart.or(is_entry.then(|| target.entry()));
        let name = names::function(&source.name);
        match methods.get(&name) {
            None if counterpart.is_some() => self.add(name, Kind::Implicit, source, counterpart),
            Some(method) if method.has_body => {
                self.add_written(Kind::Override(method), method, source);
                let counterpart = counterpart.or(self.translators.last().and_then(|it| it.target));
                if counterpart.is_some() {
                    self.add(
                        names::prefixed("default", &source.name),
                        Kind::Default,
                        source,
                        counterpart,
                    );
                }
            }
            _ => {}
        }
    }

    fn add_declared(&mut self, method: &'a Method) -> syn::Result<()> {
        let signature = &method.signature;
        let node = method.parameters().next().map(|node| Written::of(&node.ty));
        let source = match node {
            Some(Written::Named(name)) if name == "Program" => Some(self.job.source.entry()),
            Some(Written::Named(name)) => self.job.source.nonterminal_called(&name),
            _ => None,
        };
        let is_named = method.parameters().all(|it| matches!(*it.pat, syn::Pat::Ident(_)));
        let Some(source) = source.filter(|_| signature.receiver().is_some() && is_named) else {
            let message = "a method without a body takes `&mut self`, a node of the source language, \
                           and any further arguments by name";
            return Err(Error::new_spanned(signature, message));
        };
        self.add_written(Kind::Declared(method), method, source);
        Ok(())
    }

    fn add(
        &mut self,
        name: Ident,
        kind: Kind<'a>,
        source: &'a Nonterminal,
        target: Option<&'a Nonterminal>,
    ) {
        self.translators.push(Translator {
            name,
            kind,
            source,
            target,
            output: target
                .map_or(Written::Tuple(Vec::new()), |target| Written::named(&target.name)),
            inherited: Vec::new(),
            extras: Vec::new(),
            rules: Vec::new(),
            last_resort: None,
            cases: None,
        });
    }

    fn add_written(&mut self, kind: Kind<'a>, method: &'a Method, source: &'a Nonterminal) {
        let (output, extras) = self.split(&method.result());
        let mut output = Written::of(&output);
        if output.name() == Some("Program") && output.item().is_none() {
            output = Written::named(&self.job.target.entry().name);
        }
        let inherited = method.parameters().skip(1).filter_map(|parameter| {
            Some(Inherited { name: name_of(&parameter.pat)?, type_: &parameter.ty })
        });
        self.add(method.signature.ident.clone(), kind, source, self.nonterminal_of(&output));
        let added = self.translators.last_mut().expect("it has been added");
        (added.output, added.inherited, added.extras) = (output, inherited.collect(), extras);
    }

    /// Parts `(Expr, Free)` into the node and the extra results. Any other type stays whole.
    pub(super) fn split(&mut self, result: &Type) -> (Type, Vec<usize>) {
        let Type::Tuple(tuple) = result else { return (result.clone(), Vec::new()) };
        let Some(node) =
            tuple.elems.first().filter(|it| self.nonterminal_of(&Written::of(it)).is_some())
        else {
            return (result.clone(), Vec::new());
        };
        let extras = tuple.elems.iter().skip(1).map(|extra| {
            self.extra(&Written::of(extra)).unwrap_or_else(|| {
                self.extras.push(extra.clone());
                self.extras.len() - 1
            })
        });
        (node.clone(), extras.collect())
    }

    pub(super) fn extra(&self, type_: &Written) -> Option<usize> {
        self.extras.iter().position(|extra| Written::of(extra) == *type_)
    }

    /// The target's nonterminal that `type_` is, or holds several of.
    pub(super) fn nonterminal_of(&self, type_: &Written) -> Option<&'a Nonterminal> {
        self.job.target.nonterminal_called(type_.name()?)
    }

    /// Whether the target's nonterminal `outer` includes the one that `inner` names.
    pub(super) fn includes(&self, outer: &Written, inner: &Written) -> bool {
        let (Written::Named(_), Written::Named(inner)) = (outer, inner) else { return false };
        let included = |outer: &'a Nonterminal| self.job.target.included_in(&outer.name);
        self.nonterminal_of(outer).is_some_and(|it| included(it).iter().any(|name| *name == inner))
    }

    /// The translators that a step can call for a `source`. The one named after it comes first.
    pub(super) fn candidates(&self, source: &Ident) -> Vec<usize> {
        let is_candidate = |&index: &usize| {
            let translator = &self.translators[index];
            translator.source.name == *source
                && !matches!(translator.kind, Kind::Default)
                && !translator.is_alias()
        };
        let mut candidates: Vec<_> = (0..self.translators.len()).filter(is_candidate).collect();
        candidates.sort_by_key(|&index| self.translators[index].label() != names::snake(source));
        candidates
    }

    pub(super) fn is_fallible(&self, translator: &Translator) -> bool {
        translator.method().map_or(self.job.arguments.error.is_some(), Method::is_fallible)
    }
}
