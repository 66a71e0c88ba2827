//! A whole result of arithmetic becomes an integer, so no number is sure to be a double. But every
//! integer is exact as a double, so a number can be held as one until something asks for its kind.

mod guess;
mod real;

use crate::{Level, Options};
use guess::Guesses;
use nanopass::{Name, Span, Symbol, Syntax, pass};
use real::{Real, apply, declare, double};
use rustc_hash::FxHashMap;
use splc_irs::dynamic::kinded::*;
use splc_irs::dynamic::{Builtin, Kinds, Primitive};
use std::mem::{replace, take};

/// Computes on doubles alone where numbers are likely to be doubles: within expressions, through
/// variables, and round loops. A back end can then keep them in registers. Only at `-O2`.
#[pass]
pub(super) fn unbox_doubles(program: &mut Program, options: &Options) {
    if options.level < Level::O2 {
        return;
    }
    let guesses = Guesses::of(program);
    let unboxed =
        |it: &Function| it.parameters.iter().map(|it| guesses.unboxed.contains(it)).collect();
    let signatures = program.functions.iter().map(|it| (it.name, unboxed(it))).collect();
    Unboxer { guesses, signatures, reals: FxHashMap::default() }.visit_program(program);
}

struct Unboxer {
    guesses: Guesses,
    /// Which parameters of each function are now passed as the two parts of a [`Real`].
    signatures: FxHashMap<Symbol, Vec<bool>>,
    reals: FxHashMap<Name, Real>,
}

enum Number {
    Real(Real),
    /// Any value, not yet evaluated, and whether it is likely to be a double.
    Boxed(Expr, bool),
}

impl VisitMut for Unboxer {
    fn visit_function(&mut self, function: &mut Function) {
        let mut items = Vec::new();
        for name in take(&mut function.parameters) {
            function.parameters.push(name);
            if self.guesses.unboxed.contains(&name) {
                let flag = Name::fresh("stays-double");
                function.parameters.push(flag);
                // This shows a back end that the parameter is a double on every path.
                let value = declare(apply(Builtin::ToDouble, [double(name)]), &mut items);
                self.reals.insert(name, Real { value, stays_double: Expr::local(flag) });
            }
        }
        self.visit_expr(&mut function.body);
        function.body = after(items, hollow(&mut function.body));
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        let mut items = Vec::new();
        let value = self.number(hollow(expr), &mut items).boxed();
        *expr = after(items, value);
    }
}

impl Unboxer {
    /// Translates `expr`. What has to be evaluated before the result is added to `items`.
    fn number(&mut self, mut expr: Expr, items: &mut Vec<Expr>) -> Number {
        let span = expr.span;
        match &mut *expr.form {
            ExprForm::Local { name } if let Some(real) = self.reals.get(name) => {
                return Number::Real(real.clone());
            }
            ExprForm::Known { value, .. } => match self.number(hollow(value), items) {
                Number::Boxed(inner, _) => *value = inner,
                real => return real,
            },
            ExprForm::Primitive { primitive: Primitive::Builtin(builtin), operands }
                if is_arithmetic(*builtin) =>
            {
                return self.arithmetic(*builtin, take(operands), span, items);
            }
            ExprForm::Block { items: inner } if !inner.is_empty() => {
                let last = inner.pop_if(|last| !is_definition(last));
                take(inner).into_iter().for_each(|item| self.item(item, items));
                return self.number(last.unwrap_or_else(|| Expr::boolean(false)), items);
            }
            ExprForm::Invoke { function, arguments }
                if self.signatures[function].contains(&true) =>
            {
                let numbers = self.in_order(take(arguments), items);
                for (number, &is_real) in numbers.into_iter().zip(&self.signatures[function]) {
                    if is_real {
                        let real = number.real(items);
                        arguments.extend([real.read(), real.stays_double]);
                    } else {
                        arguments.push(number.boxed());
                    }
                }
            }
            _ => walk_expr_mut(self, &mut expr),
        }
        let is_likely = self.guesses.is_likely(&expr);
        Number::Boxed(expr, is_likely)
    }

    fn item(&mut self, mut item: Expr, items: &mut Vec<Expr>) {
        match &mut *item.form {
            ExprForm::Declare { name, value } => match self.number(hollow(value), items) {
                Number::Real(real) => return self.reals.extend([(*name, real)]),
                Number::Boxed(boxed, _) => *value = boxed,
            },
            ExprForm::Closures { closures } => {
                for capture in closures.iter_mut().flat_map(|closure| &mut closure.captures) {
                    self.reals.get(capture).inspect(|real| *capture = declare(real.boxed(), items));
                }
            }
            _ => self.visit_expr(&mut item),
        }
        items.push(item);
    }

    fn arithmetic(
        &mut self,
        builtin: Builtin,
        operands: Vec<Expr>,
        span: Span,
        items: &mut Vec<Expr>,
    ) -> Number {
        let numbers = self.in_order(operands, items);
        let primitive = Primitive::from(builtin);
        let is_likely = |it: &Number| !matches!(it, Number::Boxed(_, false));
        if !matches!(builtin, Builtin::Divide | Builtin::SquareRoot)
            && !numbers.iter().any(is_likely)
        {
            let operands = numbers.into_iter().map(Number::boxed).collect();
            return Number::Boxed(Expr::primitive(primitive, operands).at(span), false);
        }
        let mut steps = Vec::new();
        let reals: Vec<Real> = numbers.into_iter().map(|number| number.real(&mut steps)).collect();
        let result = if primitive.gives() == Kinds::NUMBER {
            Number::Real(real::compute(builtin, &reals, &mut steps))
        } else {
            Number::Boxed(Expr::primitive(primitive, reals.iter().map(Real::read).collect()), false)
        };
        steps.inherit_span(span);
        items.append(&mut steps);
        result
    }

    /// Evaluates all of `operands`, so that each result can be repeated.
    fn in_order(&mut self, operands: Vec<Expr>, items: &mut Vec<Expr>) -> Vec<Number> {
        let evaluate = |operand| match self.number(operand, items) {
            Number::Boxed(value, is_likely) if !is_atom(&value) => Number::Boxed(
                Expr::known(value.kinds(), Expr::local(declare(value, items))),
                is_likely,
            ),
            number => number,
        };
        operands.into_iter().map(evaluate).collect()
    }
}

impl Number {
    fn boxed(self) -> Expr {
        match self {
            Number::Real(real) => real.boxed(),
            Number::Boxed(value, _) => value,
        }
    }

    fn real(self, items: &mut Vec<Expr>) -> Real {
        match self {
            Number::Real(real) => real,
            Number::Boxed(value, _) => Real::from_boxed(value, items),
        }
    }
}

fn is_arithmetic(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(builtin, Add | Subtract | Multiply | Divide | SquareRoot)
        || matches!(builtin, Equal | Less | LessOrEqual | Greater | GreaterOrEqual)
}

fn is_atom(expr: &Expr) -> bool {
    match &*expr.form {
        ExprForm::Known { value, .. } => is_atom(value),
        form => matches!(
            form,
            ExprForm::Local { .. } | ExprForm::Integer { .. } | ExprForm::Double { .. }
        ),
    }
}

fn is_definition(item: &Expr) -> bool {
    matches!(*item.form, ExprForm::Declare { .. } | ExprForm::Closures { .. })
}

/// Evaluates `items` and then `value`, whose kinds stay in sight.
fn after(mut items: Vec<Expr>, value: Expr) -> Expr {
    if items.is_empty() {
        return value;
    }
    let span = value.span;
    items.push(value);
    Expr::block(items).at(span)
}

fn hollow(expr: &mut Expr) -> Expr {
    replace(expr, Expr::boolean(false))
}
