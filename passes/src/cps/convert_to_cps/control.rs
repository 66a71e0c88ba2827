//! Choices and loops.

use super::{Converter, Exit, Hint, Reached};
use crate::cps::support::forwards_to;
use nanopass::{Name, Span};
use splc_irs::cps::joined::{Expr, ExprForm};
use splc_irs::cps::spine::{Atom, Continuation, Term};

/// The test of an `if` or a `while`, once its assignments have been made.
enum Test {
    Computed(Atom),
    /// An `if` that assigns nothing, as `and` and `or` give. Its arms can branch for themselves.
    Choice(Expr),
}

impl Converter {
    /// Converts an `if` whose arms both end by going to `exit`. They assign to `variables`.
    pub(super) fn choose(
        &mut self,
        variables: &[Name],
        choice: ExprForm,
        exit: Exit,
    ) -> Reached<Term> {
        let ExprForm::If { test, then, otherwise } = choice else {
            unreachable!("only an `if` comes here")
        };
        let test = self.test(test)?;
        let arms = [then, otherwise].map(|arm| self.aside(variables, arm, exit));
        Ok(self.fork(test, arms))
    }

    /// Converts an `if` or a `while` after which the program goes on. It assigns to `variables`.
    pub(super) fn join(&mut self, variables: &[Name], expr: Expr, hint: Hint) -> Reached<Atom> {
        match *expr.form {
            ExprForm::While { test, body } => self.repeat(variables, test, body, expr.span),
            // If one arm returns, nothing meets, and the rest of the function is part of the other.
            ExprForm::If { test, then, otherwise } if returns(&then) => {
                let test = self.test(test)?;
                let left = self.aside(variables, then, self.way_out());
                self.go_on_unless(test, true, left, "then");
                self.value(otherwise, hint)
            }
            ExprForm::If { test, then, otherwise } if returns(&otherwise) => {
                let test = self.test(test)?;
                let left = self.aside(variables, otherwise, self.way_out());
                self.go_on_unless(test, false, left, "else");
                self.value(then, hint)
            }
            choice @ ExprForm::If { .. } => {
                let (continuation, result) = (Name::fresh("join"), hint.map(Name::fresh));
                let exit = Exit { continuation, wants_value: result.is_some(), variables };
                let fork = self.choose(variables, choice, exit)?.at(expr.span);
                let parameters = result.into_iter().chain(self.renew(variables)).collect();
                self.onion.continue_in(continuation, parameters, Vec::new(), fork);
                Ok(result.map_or(Atom::word(0), Atom::local))
            }
            form => self.value(Expr::from(form).at(expr.span), hint),
        }
    }

    fn repeat(&mut self, variables: &[Name], test: Expr, body: Expr, span: Span) -> Reached<Atom> {
        let again = Exit { continuation: Name::fresh("loop"), wants_value: false, variables };
        let start = self.jump(again, Atom::word(0)).at(span);
        let parameters = self.renew(variables);
        self.onion.continue_in(again.continuation, parameters, Vec::new(), start);
        let test = self.test(test)?;
        // The jump back is what gives a loop its place in the source.
        let turn = self.aside(variables, Expr::block(vec![body, Expr::word(0).at(span)]), again);
        self.go_on_unless(test, true, turn, "body");
        Ok(Atom::word(0))
    }

    /// Converts one way from a branch. The other way must not see its assignments.
    fn aside(&mut self, variables: &[Name], arm: Expr, exit: Exit) -> Term {
        let before: Vec<_> = variables.iter().map(|&name| (name, self.holds(name))).collect();
        let term = self.tail(arm, exit);
        self.current.extend(before);
        term
    }

    /// Makes each variable hold a new parameter.
    fn renew(&mut self, variables: &[Name]) -> Vec<Name> {
        let parameters: Vec<_> = variables.iter().map(|name| Name::fresh(name.text())).collect();
        self.current
            .extend(variables.iter().copied().zip(parameters.iter().copied().map(Atom::local)));
        parameters
    }

    fn test(&mut self, test: Expr) -> Reached<Test> {
        match *test.form {
            ExprForm::If { .. } => Ok(Test::Choice(test)),
            _ => self.value(test, self.temporary).map(Test::Computed),
        }
    }

    /// Goes to `term` if the test comes out as `outcome`, and otherwise to what is still to come.
    fn go_on_unless(&mut self, test: Test, outcome: bool, term: Term, name: &str) {
        let mut others = Vec::new();
        let (taken, rest) = (label(name, term, &mut others), Name::fresh("rest"));
        let branch = self.branch(test, if outcome { [taken, rest] } else { [rest, taken] });
        self.onion.continue_in(rest, Vec::new(), others, branch);
    }

    fn fork(&mut self, test: Test, [then, otherwise]: [Term; 2]) -> Term {
        let mut arms = Vec::new();
        let targets = [label("then", then, &mut arms), label("else", otherwise, &mut arms)];
        let branch = self.branch(test, targets);
        if arms.is_empty() { branch } else { Term::let_cont(arms, branch) }
    }

    fn branch(&mut self, test: Test, targets: [Name; 2]) -> Term {
        match test {
            Test::Computed(atom) => Term::branch(atom, targets[0], targets[1]),
            Test::Choice(choice) => self.decide(choice, targets),
        }
    }

    /// Goes to the first target if `expr`, which assigns nothing, is not zero.
    fn decide(&mut self, expr: Expr, targets: [Name; 2]) -> Term {
        let (mark, span) = (self.onion.mark(), expr.span);
        let (Ok(last) | Err(last)) = match *expr.form {
            ExprForm::Word { value } => {
                Ok(Term::cont(targets[usize::from(value == 0)], Vec::new()))
            }
            ExprForm::If { test, then, otherwise } => self.test(test).map(|test| {
                let arms = [then, otherwise].map(|arm| self.decide(arm, targets));
                self.fork(test, arms)
            }),
            _ => self.test(expr).map(|test| self.branch(test, targets)),
        };
        self.onion.wrap(mark, last.at(span))
    }
}

/// A continuation without parameters that does `term`. If one has to be made, it is added to `made`.
fn label(name: &str, term: Term, made: &mut Vec<Continuation>) -> Name {
    forwards_to(&[], &term).unwrap_or_else(|| {
        made.push_mut(Continuation::new(Name::fresh(name), Vec::new(), term)).name
    })
}

/// Whether every path through the statement `expr` is seen to leave the function.
fn returns(expr: &Expr) -> bool {
    match &*expr.form {
        ExprForm::Return { .. } => true,
        ExprForm::Block { items } => items.iter().rev().any(returns),
        ExprForm::If { then, otherwise, .. } => returns(otherwise) && returns(then),
        ExprForm::Join { body, .. } => returns(body),
        _ => false,
    }
}
