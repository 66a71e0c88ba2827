//! Guesses which numbers are doubles. A wrong guess costs time and nothing else.

use crate::shared::reachable;
use nanopass::{Name, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::dynamic::kinded::*;
use splc_irs::dynamic::{Builtin, Kinds, Primitive};

/// What comes from a double in the source, a division or a function such as `sqrt`, by way of
/// arithmetic, variables and direct calls. The heap is left out, since integers share it.
pub(super) struct Guesses {
    likely: FxHashSet<Source>,
    /// The parameters that are better passed as doubles: those of loops that only ever get numbers.
    pub unboxed: FxHashSet<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Double,
    Variable(Name),
    /// A global, or what a function gives.
    Named(Symbol),
}

impl Guesses {
    pub(super) fn of(program: &Program) -> Guesses {
        let mut survey = Survey {
            parameters: program.functions.iter().map(|it| (it.name, &it.parameters[..])).collect(),
            ..Survey::default()
        };
        survey.visit_program(program);
        let likely = reachable([Source::Double], |source, next| {
            next.extend(survey.edges.get(&source).into_iter().flatten());
        });
        let loops = program.functions.iter().filter(|it| repeats(&it.body, it.name));
        let parameters = loops.flat_map(|function| function.parameters.iter().copied());
        let fits =
            |name: &Name| likely.contains(&Source::Variable(*name)) && !survey.boxed.contains(name);
        Guesses { unboxed: parameters.filter(fits).collect(), likely }
    }

    /// Whether `operand` is likely to be a double, apart from any arithmetic that it consists of.
    pub(super) fn is_likely(&self, operand: &Expr) -> bool {
        let mut found = false;
        if operand.kinds().meets(Kinds::DOUBLE) {
            sources(operand, false, &mut |source| found |= self.likely.contains(&source));
        }
        found
    }
}

#[derive(Default)]
struct Survey<'a> {
    parameters: FxHashMap<Symbol, &'a [Name]>,
    edges: FxHashMap<Source, Vec<Source>>,
    /// The parameters that may be passed something other than a number, or by an unknown caller.
    boxed: FxHashSet<Name>,
}

impl Survey<'_> {
    fn flow(&mut self, value: &Expr, to: Source) {
        sources(value, true, &mut |source| self.edges.entry(source).or_default().push(to));
    }

    fn escape(&mut self, function: Symbol) {
        self.boxed.extend(self.parameters.get(&function).copied().unwrap_or_default());
    }
}

impl Visit<'_> for Survey<'_> {
    fn visit_function(&mut self, function: &Function) {
        self.flow(&function.body, Source::Named(function.name));
        walk_function(self, function);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::Declare { name, value } => self.flow(value, Source::Variable(*name)),
            ExprForm::SetGlobal { name, value } => self.flow(value, Source::Named(*name)),
            ExprForm::Global { name } => self.escape(*name),
            ExprForm::Closures { closures } => closures.iter().for_each(|it| self.escape(it.code)),
            ExprForm::Invoke { function, arguments } => {
                for (&parameter, argument) in self.parameters[function].iter().zip(arguments) {
                    self.flow(argument, Source::Variable(parameter));
                    self.boxed
                        .extend((!argument.kinds().within(Kinds::NUMBER)).then_some(parameter));
                }
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}

/// Reports all that would make `expr` likely to be a double.
fn sources(expr: &Expr, looks_inside: bool, report: &mut impl FnMut(Source)) {
    use Builtin::{Add, Multiply, Subtract};
    match &*expr.form {
        ExprForm::Double { .. } => report(Source::Double),
        ExprForm::Local { name } => report(Source::Variable(*name)),
        ExprForm::Global { name } | ExprForm::Invoke { function: name, .. } => {
            report(Source::Named(*name))
        }
        ExprForm::Known { kinds, value } if kinds.meets(Kinds::DOUBLE) => {
            sources(value, looks_inside, report)
        }
        ExprForm::Primitive { primitive: Primitive::Builtin(builtin), operands } => match builtin {
            Add | Subtract | Multiply if looks_inside => {
                operands.iter().for_each(|it| sources(it, true, report))
            }
            Add | Subtract | Multiply | Builtin::Floor | Builtin::Ceiling => {}
            _ if expr.kinds() == Kinds::NUMBER => report(Source::Double),
            _ => {}
        },
        ExprForm::If { then, otherwise, .. } if looks_inside => {
            [then, otherwise].into_iter().for_each(|arm| sources(arm, true, report));
        }
        ExprForm::Block { items } if looks_inside => {
            _ = items.last().inspect(|last| sources(last, true, report))
        }
        _ => {}
    }
}

/// Whether `body` ends in a call of `function` on some path.
fn repeats(body: &Expr, function: Symbol) -> bool {
    match &*body.form {
        ExprForm::Invoke { function: callee, .. } => *callee == function,
        ExprForm::If { then, otherwise, .. } => {
            repeats(then, function) || repeats(otherwise, function)
        }
        ExprForm::Block { items } => items.last().is_some_and(|last| repeats(last, function)),
        _ => false,
    }
}
