//! The *shrinking reductions*: rewrites that can only make a term smaller, so they need no budget.
//!
//! | Before | After |
//! |---|---|
//! | a continuation, closure or harmless binding that is not used | nothing |
//! | a continuation that is jumped to once, or a closure that is applied once | its body, at that place (β) |
//! | a continuation that only hands its parameters on to `k` | `k` (η) |
//! | a branch on a constant | a jump |
//!
//! A census first counts the uses of each name. One walk then substitutes on its way down, and drops
//! on its way up whatever the new term has not mentioned.

use super::support::{captures_for, forwards_to, take, variable};
use nanopass::{AnyName, Name, Node, Span, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::cps::spine::{Atom, AtomForm, Binding, Continuation, Program, Term, TermForm};

/// Removes what is not used, and puts what is used once where it is used.
#[pass]
pub(super) fn shrink_terms(program: &mut Program) {
    for function in &mut program.functions {
        let mut shrinker = Shrinker::default();
        for each in function.scopes().uses {
            *shrinker.census.entry(each.name).or_default() += 1;
        }
        function.body = shrinker.term(take(&mut function.body));
    }
}

#[derive(Default)]
struct Shrinker {
    /// How often each name is used, at most.
    census: FxHashMap<AnyName, usize>,
    /// What has taken the place of a variable, and of a continuation.
    atoms: FxHashMap<Name, Atom>,
    aliases: FxHashMap<Name, Name>,
    /// The continuations in scope that have not been shrunk yet.
    waiting: FxHashMap<Name, Continuation>,
    /// The same for closures, each with its return continuation in place of its name.
    closures: FxHashMap<Name, Continuation>,
    /// The names that the new term uses so far.
    mentioned: FxHashSet<Name>,
}

impl Shrinker {
    fn term(&mut self, term: Term) -> Term {
        let shrunk = match *term.form {
            TermForm::Let { bindings, body } => self.let_(bindings, body),
            TermForm::LetCont { continuations, body } => self.let_cont(continuations, body),
            TermForm::LetFun { name, returns, captures, parameters, code, body } => {
                self.let_fun(name, captures, Continuation::new(returns, parameters, code), body)
            }
            TermForm::Cont { continuation, arguments } => {
                return self.cont(continuation, arguments, term.span);
            }
            TermForm::Call { function, continuation, arguments } => {
                Term::call(self.atom(function), self.target(continuation), self.all(arguments))
            }
            TermForm::Apply { closure, continuation, arguments } => {
                if let Some(code) = self.only_application(&closure, arguments.len()) {
                    self.alias(code.name, continuation);
                    return self.enter(code, arguments);
                }
                Term::apply(self.atom(closure), self.target(continuation), self.all(arguments))
            }
            TermForm::Branch { test, then, otherwise } => match *self.resolve(test.clone()).form {
                AtomForm::Word { value: 0 } => self.cont(otherwise, Vec::new(), term.span),
                AtomForm::Word { .. } => self.cont(then, Vec::new(), term.span),
                _ => Term::branch(self.atom(test), self.target(then), self.target(otherwise)),
            },
        };
        let span = shrunk.span.or(term.span);
        shrunk.at(span)
    }

    fn let_(&mut self, bindings: Vec<Binding>, body: Term) -> Term {
        let (body, mut kept) = (self.term(body), Vec::new());
        for Binding { span, name, operation, operands } in bindings.into_iter().rev() {
            let name = name.filter(|name| self.mentioned.contains(name));
            if name.is_some() || !operation.effects().is_removable() {
                kept.push(Binding { span, name, operation, operands: self.all(operands) });
            }
        }
        kept.reverse();
        if kept.is_empty() { body } else { Term::let_(kept, body) }
    }

    fn let_cont(&mut self, continuations: Vec<Continuation>, body: Term) -> Term {
        let mut names = Vec::new();
        for each in continuations {
            match forwards_to(&each.parameters, &each.body) {
                Some(target) if self.follow(target) != each.name => self.alias(each.name, target),
                _ => _ = self.waiting.insert(*names.push_mut(each.name), each),
            }
        }
        let (body, mut kept) = (self.term(body), Vec::new());
        // One that is kept may mention an earlier one.
        while let Some(position) = names.iter().position(|name| self.mentioned.contains(name))
            && let Some(each) = self.waiting.remove(&names.remove(position))
        {
            kept.push(Continuation { body: self.term(each.body), ..each });
        }
        if kept.is_empty() { body } else { Term::let_cont(kept, body) }
    }

    fn let_fun(&mut self, name: Name, captures: Vec<Name>, code: Continuation, body: Term) -> Term {
        self.closures.insert(name, code);
        let body = self.term(body);
        let code = self.closures.remove(&name).filter(|_| self.mentioned.contains(&name));
        let Some(Continuation { name: returns, parameters, body: code, .. }) = code else {
            return body;
        };
        let captures = captures_for(self.all(captures.into_iter().map(Atom::local).collect()));
        Term::let_fun(name, returns, captures, parameters, self.term(code), body)
    }

    fn cont(&mut self, continuation: Name, arguments: Vec<Atom>, span: Span) -> Term {
        let name = self.follow(continuation);
        if self.uses(name) == 1
            && let Some(only) = self.waiting.remove(&name)
        {
            return self.enter(only, arguments);
        }
        Term::cont(self.target(name), self.all(arguments)).at(span)
    }

    fn only_application(&mut self, closure: &Atom, arguments: usize) -> Option<Continuation> {
        let name = variable(closure).filter(|&name| self.uses(name) == 1)?;
        let fits = self.closures.get(&name)?.parameters.len() == arguments;
        fits.then(|| self.closures.remove(&name))?
    }

    fn enter(&mut self, callee: Continuation, arguments: Vec<Atom>) -> Term {
        for (parameter, argument) in callee.parameters.into_iter().zip(arguments) {
            self.atoms.insert(parameter, self.resolve(argument));
        }
        self.term(callee.body)
    }

    /// Sends the uses of the continuation `name` to `target`, in place of one use of that.
    fn alias(&mut self, name: Name, target: Name) {
        let target = self.follow(target);
        let uses = (self.uses(target) + self.uses(name)).saturating_sub(1);
        self.census.insert(AnyName::Unique(target), uses);
        self.aliases.insert(name, target);
    }

    fn uses(&self, name: Name) -> usize {
        self.census.get(&AnyName::Unique(name)).copied().unwrap_or(0)
    }

    fn follow(&self, continuation: Name) -> Name {
        self.aliases.get(&continuation).map_or(continuation, |&target| self.follow(target))
    }

    fn resolve(&self, atom: Atom) -> Atom {
        variable(&atom).and_then(|name| self.atoms.get(&name).cloned()).unwrap_or(atom)
    }

    /// What the new term is to say for `continuation`.
    fn target(&mut self, continuation: Name) -> Name {
        let target = self.follow(continuation);
        self.mentioned.insert(target);
        target
    }

    /// What the new term is to say for `atom`.
    fn atom(&mut self, atom: Atom) -> Atom {
        let atom = self.resolve(atom);
        self.mentioned.extend(variable(&atom));
        atom
    }

    fn all(&mut self, atoms: Vec<Atom>) -> Vec<Atom> {
        atoms.into_iter().map(|atom| self.atom(atom)).collect()
    }
}
