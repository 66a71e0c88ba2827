//! How a field of the source becomes a value of the type that a rule or a form wants.

use super::methods::Method;
use super::translators::{Kind, Plan, Translator};
use super::written::Written;
use crate::grammar::Shape;
use crate::names;
use syn::{Error, Ident};

pub(super) enum Step<'a> {
    /// The value is right as it is.
    Keep,
    Call {
        translator: usize,
        /// The extra results that stay beside the node, and are not combined with the others.
        beside: Vec<usize>,
    },
    Terminal(&'a Method),
    /// From an included nonterminal to the one that includes it.
    Widen(Box<Step<'a>>),
    /// From several nodes to one, by the user's `join_` method.
    Join(Box<Step<'a>>, Option<&'a Method>),
    Each(Box<Step<'a>>),
    /// Each item of a list gives any number of items.
    Splice(Box<Step<'a>>),
    Optional(Box<Step<'a>>),
    Tuple(Vec<Step<'a>>),
}

impl<'a> Step<'a> {
    /// Calls `action` on this step and on each within it.
    pub(super) fn for_each(&self, action: &mut dyn FnMut(&Step<'a>)) {
        action(self);
        match self {
            Step::Keep | Step::Call { .. } | Step::Terminal(_) => {}
            Step::Tuple(items) => items.iter().for_each(|item| item.for_each(action)),
            Step::Widen(inner)
            | Step::Join(inner, _)
            | Step::Each(inner)
            | Step::Splice(inner)
            | Step::Optional(inner) => {
                inner.for_each(action);
            }
        }
    }

    fn call(translator: usize) -> Step<'a> {
        Step::Call { translator, beside: Vec::new() }
    }

    fn within(self, container: fn(Box<Step<'a>>) -> Step<'a>) -> Step<'a> {
        if matches!(self, Step::Keep) { self } else { container(Box::new(self)) }
    }
}

impl<'a> Plan<'a> {
    /// The step that gives exactly a `wanted`, if there is one.
    pub(super) fn step(&self, shape: &Shape, wanted: &Written) -> Option<Step<'a>> {
        Some(match (shape, wanted) {
            (Shape::Named(name), _) => return self.named_step(name, wanted),
            (Shape::Vec(item), Written::List(wanted)) => match self.splicer(item, wanted) {
                Some(translator) => Step::Splice(Box::new(Step::call(translator))),
                None => self.step(item, wanted)?.within(Step::Each),
            },
            (Shape::Option(item), Written::Option(wanted)) => {
                self.step(item, wanted)?.within(Step::Optional)
            }
            (Shape::Tuple(items), Written::Tuple(wanted)) if items.len() == wanted.len() => {
                let steps = items.iter().zip(wanted).map(|(item, wanted)| self.step(item, wanted));
                let steps: Vec<_> = steps.collect::<Option<_>>()?;
                if steps.iter().all(|step| matches!(step, Step::Keep)) {
                    Step::Keep
                } else {
                    Step::Tuple(steps)
                }
            }
            _ => return None,
        })
    }

    /// The step for a parameter whose type says nothing, being an alias or a mistake.
    pub(super) fn usual_step(&self, shape: &Shape) -> Step<'a> {
        let first = |name: &Ident| self.candidates(name).first().map(|&it| &self.translators[it]);
        let usual = |name: &Ident| match first(name) {
            Some(translator) => translator.output.clone(),
            None => Written::named(self.job.arguments.renamed(name)),
        };
        let wanted = match shape {
            Shape::Vec(item)
                if let Shape::Named(name) = &**item
                    && first(name).is_some_and(Translator::splices) =>
            {
                usual(name)
            }
            _ => Written::of_shape(shape, &usual),
        };
        self.step(shape, &wanted).unwrap_or(Step::Keep)
    }

    /// The translator to use for the items of a list, if that gives several for each.
    fn splicer(&self, item: &Shape, wanted: &Written) -> Option<usize> {
        let Shape::Named(name) = item else { return None };
        let output = |index: usize| &self.translators[index].output;
        let fits = |&index: &usize| output(index) == wanted || output(index).item() == Some(wanted);
        self.candidates(name).into_iter().find(fits).filter(|&index| output(index) != wanted)
    }

    fn named_step(&self, name: &Ident, wanted: &Written) -> Option<Step<'a>> {
        let is_same = *wanted == Written::named(self.job.arguments.renamed(name));
        if self.job.source.nonterminal(name).is_none() {
            // The type of what the user has written is for rustc to check.
            return self.terminal_rule(name).map(Step::Terminal).or(is_same.then_some(Step::Keep));
        }
        let candidates = self.candidates(name);
        let find = |test: &dyn Fn(&Written) -> bool| {
            candidates.iter().copied().find(|&it| test(&self.translators[it].output))
        };
        let call = |translator: usize| match self.translators[translator].kind {
            Kind::Implicit if self.untouched.contains(&name.to_string()) => Step::Keep,
            _ => Step::call(translator),
        };
        if let Some(translator) = find(&|output| output == wanted) {
            return Some(call(translator));
        }
        if let Written::Tuple(parts) = wanted
            && let Some((node, extras)) = parts.split_first()
            && let Some(translator) = find(&|output| output == node)
            && let Some(beside) = extras.iter().map(|extra| self.extra(extra)).collect()
        {
            return Some(Step::Call { translator, beside });
        }
        if let Some(translator) = find(&|output| self.includes(wanted, output)) {
            return Some(Step::Widen(Box::new(call(translator))));
        }
        if let Some(translator) = find(&|output| output.item() == Some(wanted)) {
            return Some(Step::Join(Box::new(call(translator)), self.joiner(name, wanted)));
        }
        match candidates.first().map(|&first| (first, self.translators[first].kind)) {
            Some((first, Kind::Override(_))) => Some(Step::call(first)),
            Some(_) => None,
            None => is_same.then_some(Step::Keep),
        }
    }

    fn joiner(&self, source: &Ident, wanted: &Written) -> Option<&'a Method> {
        let target = &self.nonterminal_of(wanted)?.name;
        let name = names::prefixed("join", target);
        let method = self.job.methods.get(&name);
        if method.is_none() {
            let message = format!(
                "one `{source}` can become several nodes, but some field has room for only one; \
                 add `fn {name}(nodes: Vec<{target}>) -> {target}`"
            );
            self.job.report(Error::new(self.job.blame, message));
        }
        method
    }
}
