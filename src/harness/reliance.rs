//! Finds out whether a program relies on something that the course leaves open.
//!
//! The program is changed so that it would notice, and run again. If it does the same, it does not.

use super::reference::Behaviour;
use crate::generate::{Feature, Features};
use nanopass::{AnyIr, Ending, Input, Name};
use splc_irs::Author::{self, Library, User};
use splc_irs::middle::core::{self, Expr, ExprForm, VisitMut};
use splc_irs::{Binary, HostCall, Operation, TRUE};

/// A change that makes no difference to a program that does without some feature.
struct Experiment {
    feature: Feature,
    /// Whose functions are changed.
    author: Author,
    change: fn(&mut Expr),
}

const EXPERIMENTS: [Experiment; 5] = [
    Experiment { feature: Feature::Overflow, author: User, change: trap_overflow },
    Experiment { feature: Feature::NegativeDivision, author: User, change: trap_negative_division },
    Experiment { feature: Feature::EvaluationOrder, author: User, change: evaluate_backwards },
    Experiment { feature: Feature::EvaluationOrder, author: User, change: evaluate_both_sides },
    Experiment { feature: Feature::Overloading, author: Library, change: omit_punctuation },
];

/// The one operator that is a function of the library. The rest of that may wrap on purpose.
const POWER: &str = "$power";

/// The message of the faults that are added.
const RELIANCE: &str = "reliance";

/// A step of the interpreter is never less than this much of a step of the machine.
const STEPS_PER_INSTRUCTION: u64 = 100;

impl Behaviour {
    /// The features, other than the `known` ones, without which the program would not do this.
    pub(super) fn relies_on(&self, known: Features) -> impl Iterator<Item = Feature> {
        let is_needed = move |it: &&Experiment| !known.has(it.feature) && self.notices(it);
        let faults = (self.faults && !known.has(Feature::Faults)).then_some(Feature::Faults);
        faults.into_iter().chain(EXPERIMENTS.iter().filter(is_needed).map(|it| it.feature))
    }

    fn notices(&self, experiment: &Experiment) -> bool {
        let mut program = self.core.clone();
        for function in &mut program.functions {
            let author = if function.name.as_str() == POWER { User } else { function.author };
            if author == experiment.author {
                Everywhere(experiment.change).visit_expr(&mut function.body);
            }
        }
        let mut input = Input::with_budget(self.steps.saturating_mul(STEPS_PER_INSTRUCTION));
        input.stdin.clone_from(&self.input);
        let outcome = AnyIr::new(program).run(&input).expect("`core` can be run");
        let ends_alike = match outcome.ending {
            Ending::Finished => !self.faults,
            Ending::Fault(message) => self.faults && message != RELIANCE,
            Ending::Exhausted(_) | Ending::Stuck(_) => false,
        };
        !ends_alike || outcome.output != self.output
    }
}

struct Everywhere(fn(&mut Expr));

impl VisitMut for Everywhere {
    fn visit_expr(&mut self, expr: &mut Expr) {
        core::walk_expr_mut(self, expr);
        self.0(expr);
    }
}

fn trap_overflow(expr: &mut Expr) {
    use Binary::*;
    trap(expr, |operator, left, right| {
        let result = || binary(operator, left(), right());
        // A sum is wrong if its sign is neither operand's, and `a - b = c` says that `b + c = a`.
        let is_sum = |one, other, sum: &dyn Fn() -> Expr| {
            not_negative(binary(And, binary(Xor, one, sum()), binary(Xor, other, sum())))
        };
        Some(match operator {
            Add => is_sum(left(), right(), &result),
            Subtract => is_sum(right(), result(), left),
            Multiply => {
                let divides_back = binary(Equal, binary(Divide, result(), left()), right());
                Expr::if_(left(), divides_back, Expr::word(TRUE))
            }
            _ => return None,
        })
    });
}

fn trap_negative_division(expr: &mut Expr) {
    trap(expr, |operator, left, right| {
        operator.divides().then(|| not_negative(binary(Binary::Or, left(), right())))
    });
}

/// Makes a binary operation fault unless the test holds that `demand` gives for its operands.
fn trap(
    expr: &mut Expr,
    demand: impl FnOnce(Binary, &dyn Fn() -> Expr, &dyn Fn() -> Expr) -> Option<Expr>,
) {
    let ExprForm::Primitive { operation: Operation::Binary(operator), operands } = &mut *expr.form
    else {
        return;
    };
    let names = ["left", "right"].map(Name::fresh);
    if let Some(test) = demand(*operator, &|| Expr::local(names[0]), &|| Expr::local(names[1])) {
        let mut items =
            Vec::from_iter(operands.iter_mut().zip(names).map(|(it, name)| hoist(it, name)));
        items.push(Expr::primitive(Operation::Require(RELIANCE.into()), vec![test]));
        precede(expr, items);
    }
}

fn evaluate_backwards(expr: &mut Expr) {
    let (ExprForm::Primitive { operands, .. }
    | ExprForm::Call { arguments: operands, .. }
    | ExprForm::Apply { arguments: operands, .. }) = &mut *expr.form
    else {
        return;
    };
    let items = operands.iter_mut().rev().map(|it| hoist(it, Name::fresh("operand"))).collect();
    precede(expr, items);
}

fn evaluate_both_sides(expr: &mut Expr) {
    if let ExprForm::And { left, right } | ExprForm::Or { left, right } = &mut *expr.form {
        let items = [left, right].map(|side| hoist(side, Name::fresh("side")));
        precede(expr, items.into());
    }
}

/// Leaves out the characters that `print` adds of its own accord, as in `[1,2]` and `True`.
fn omit_punctuation(expr: &mut Expr) {
    if let ExprForm::Primitive { operation: Operation::Host(HostCall::PrintChar), operands } =
        &*expr.form
        && matches!(*operands[0].form, ExprForm::Word { value } if value != '\n' as i32)
    {
        *expr = Expr::word(0);
    }
}

/// Puts the variable `name` in the place of `expr`, and gives its declaration.
fn hoist(expr: &mut Expr, name: Name) -> Expr {
    Expr::declare(name, std::mem::replace(expr, Expr::local(name)))
}

fn precede(expr: &mut Expr, mut items: Vec<Expr>) {
    items.push(std::mem::replace(expr, Expr::word(0)));
    *expr = Expr::block(items);
}

fn binary(operator: Binary, left: Expr, right: Expr) -> Expr {
    Expr::primitive(operator.into(), vec![left, right])
}

fn not_negative(value: Expr) -> Expr {
    binary(Binary::GreaterOrEqual, value, Expr::word(0))
}

#[cfg(test)]
mod tests {
    use crate::Language;
    use crate::generate::Features;
    use crate::harness::{Case, Expected, Reference};
    use crate::workbench::Splc;

    #[test]
    fn a_program_relies_on_what_would_change_its_result() {
        let splc = Splc::default();
        let reference = Reference::new(&splc);
        for (statements, features) in [
            ("print(2147483646 + 1); print(-46340 * 46340); print(0 * 5); print(7 % 2);", ""),
            ("print(2147483647 + 1);", "overflow"),
            ("print(-2147483647 - 2);", "overflow"),
            ("print(65536 * 65536);", "overflow"),
            ("print(3 ^ 21);", "overflow"),
            ("print(-7 / 2);", "negative-division"),
            ("print(7 % -2);", "negative-division"),
            ("print(next() + 1); print(next());", ""),
            ("print(next() - next());", "evaluation-order"),
            ("print((count, next()).fst);", "evaluation-order"),
            ("if (count == 0 || 1 / count > 0) print(1);", "evaluation-order"),
            ("println(1); print('c'); print(\"text\");", ""),
            ("print(1 : []);", "overloading"),
            ("print(1 / count);", "faults"),
        ] {
            let text = format!(
                "var count = 0; next() {{ count = count + 1; return count; }} main() {{ {statements} }}"
            );
            let (language, path) = (Language::Spl, "a.spl".into());
            let case = Case { language, path, is_saved: false, text, input: Vec::new() };
            let Ok(Expected::Run(behaviour)) = reference.expect(&case, 10_000) else {
                panic!("`{statements}` does not run");
            };
            let none = Features::default();
            let found = behaviour.relies_on(none).fold(none, Features::with);
            assert_eq!(found.to_string(), features, "{statements}");
        }
    }
}
