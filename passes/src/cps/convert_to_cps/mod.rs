//! The conversion to continuation-passing style, in one pass.
//!
//! An expression is converted in one of two ways:
//!
//! - [`value`](Converter::value) gives an atom for its result, and adds what computes that to the
//!   [`Onion`], the layers around the term that is still to come;
//! - [`tail`](Converter::tail) gives a whole term, which ends by going to a known continuation.
//!
//! A continuation is made only where control really comes back, so there are no *administrative
//! redexes*, which are continuations that exist only for the conversion's sake.
//!
//! An assignment leaves no code. The converter notes the variable's new atom, and passes that as an
//! argument where paths meet:
//!
//! ```text
//! (while (< i n)                (letcont [(loop [i2] ... (cont loop i3) ...)]
//!   (assign i (+ i 1)))           (cont loop i1))
//! ```

mod control;
mod onion;

use super::support::captures_for;
use nanopass::{Name, Symbol, pass};
use onion::Onion;
use rustc_hash::FxHashMap;
use splc_irs::cps::joined::{self as from, Expr, ExprForm};
use splc_irs::cps::spine::{self as to, Atom, Binding, Term};

/// Names every intermediate result and every point that control comes back to.
#[pass]
pub(super) fn convert_to_cps(program: from::Program) -> to::Program {
    let convert = |from::Function { span, name, author, parameters, body }| {
        let (returns, body) = Converter::function(body, FxHashMap::default());
        to::Function { span, name, author, returns, parameters, body }
    };
    let functions = program.functions.into_iter().map(convert).collect();
    to::Program::new(program.statics, functions).at(program.span)
}

/// A result, or else the term with which control has left early, as it does at a `return`.
type Reached<T> = Result<T, Term>;

/// A continuation to go to. It takes the value if it wants that, and then some variables.
#[derive(Clone, Copy)]
struct Exit<'a> {
    continuation: Name,
    wants_value: bool,
    variables: &'a [Name],
}

/// What the source calls a result, `t` if nothing, or `None` if the result is not used.
type Hint = Option<Symbol>;

struct Converter {
    returns: Name,
    /// What each variable holds at this point. A parameter that is not here holds itself.
    current: FxHashMap<Name, Atom>,
    onion: Onion,
    temporary: Hint,
}

impl Converter {
    /// The return continuation and the body of a function.
    fn function(body: Expr, current: FxHashMap<Name, Atom>) -> (Name, Term) {
        let (returns, temporary) = (Name::fresh("return"), Some("t".into()));
        let mut converter = Converter { returns, current, onion: Onion::default(), temporary };
        (returns, converter.tail(body, converter.way_out()))
    }

    fn way_out(&self) -> Exit<'static> {
        Exit { continuation: self.returns, wants_value: true, variables: &[] }
    }

    fn tail(&mut self, expr: Expr, exit: Exit) -> Term {
        let mark = self.onion.mark();
        let (Ok(last) | Err(last)) = self.last_term(expr, exit);
        self.onion.wrap(mark, last)
    }

    fn last_term(&mut self, expr: Expr, exit: Exit) -> Reached<Term> {
        let (span, takes_result) = (expr.span, exit.wants_value && exit.variables.is_empty());
        let term = match *expr.form {
            form @ (ExprForm::Call { .. } | ExprForm::Apply { .. }) if takes_result => {
                self.call(form, exit.continuation)?
            }
            ExprForm::Block { mut items } => {
                let last = items.pop().unwrap_or_else(|| Expr::word(0));
                self.effects(items)?;
                return self.last_term(last, exit);
            }
            form @ ExprForm::If { .. } => self.choose(&[], form, exit)?,
            ExprForm::Join { variables, body } if matches!(*body.form, ExprForm::If { .. }) => {
                self.choose(&variables, *body.form, exit)?
            }
            form => {
                let hint = self.temporary.filter(|_| exit.wants_value);
                let value = self.value(Expr::from(form).at(span), hint)?;
                self.jump(exit, value)
            }
        };
        Ok(term.at(span))
    }

    fn value(&mut self, expr: Expr, hint: Hint) -> Reached<Atom> {
        let span = expr.span;
        Ok(match *expr.form {
            ExprForm::Word { value } => Atom::word(value),
            ExprForm::Address { name } => Atom::address(name),
            ExprForm::Local { name } => self.holds(name),
            ExprForm::Primitive { operation, operands } => {
                let operands = self.values(operands)?;
                let name = hint.filter(|_| operation.has_result()).map(Name::fresh);
                self.onion.bind(Binding::new(name, operation, operands).at(span));
                name.map_or(Atom::word(0), Atom::local)
            }
            form @ (ExprForm::Call { .. } | ExprForm::Apply { .. }) => {
                let (after, result) =
                    (Name::fresh("after"), Name::fresh(hint.unwrap_or("t".into())));
                let call = self.call(form, after)?.at(span);
                self.onion.continue_in(after, vec![result], Vec::new(), call);
                Atom::local(result)
            }
            ExprForm::Closure { name, captures, parameters, body } => {
                let seen = captures.iter().map(|&each| (each, self.holds(each))).collect();
                let (returns, code) = Converter::function(body, seen);
                let captures = captures_for(captures.iter().map(|&each| self.holds(each)));
                self.onion.surround(span, move |body| {
                    Term::let_fun(name, returns, captures, parameters, code, body)
                });
                Atom::local(name)
            }
            ExprForm::Block { mut items } => {
                let last = items.pop().unwrap_or_else(|| Expr::word(0));
                self.effects(items)?;
                self.value(last, hint)?
            }
            ExprForm::Declare { name, value } | ExprForm::Assign { name, value } => {
                let value = self.value(value, Some(name.text()))?;
                self.current.insert(name, value);
                Atom::word(0)
            }
            ExprForm::Return { value } => return Err(self.tail(value, self.way_out()).at(span)),
            ExprForm::Join { variables, body } => self.join(&variables, body, hint)?,
            form @ (ExprForm::If { .. } | ExprForm::While { .. }) => {
                self.join(&[], Expr::from(form).at(span), hint)?
            }
        })
    }

    fn values(&mut self, exprs: Vec<Expr>) -> Reached<Vec<Atom>> {
        exprs.into_iter().map(|expr| self.value(expr, self.temporary)).collect()
    }

    fn effects(&mut self, exprs: Vec<Expr>) -> Reached<()> {
        exprs.into_iter().try_for_each(|expr| self.value(expr, None).map(drop))
    }

    fn call(&mut self, call: ExprForm, continuation: Name) -> Reached<Term> {
        let (make, callee, arguments): (fn(_, _, _) -> _, _, _) = match call {
            ExprForm::Call { function, arguments } => (Term::call, function, arguments),
            ExprForm::Apply { closure, arguments } => (Term::apply, closure, arguments),
            _ => unreachable!("only calls come here"),
        };
        Ok(make(self.value(callee, self.temporary)?, continuation, self.values(arguments)?))
    }

    fn jump(&self, exit: Exit, value: Atom) -> Term {
        let variables = exit.variables.iter().map(|&variable| self.holds(variable));
        let arguments = exit.wants_value.then_some(value).into_iter().chain(variables);
        Term::cont(exit.continuation, arguments.collect())
    }

    fn holds(&self, variable: Name) -> Atom {
        self.current.get(&variable).cloned().unwrap_or_else(|| Atom::local(variable))
    }
}
