//! The typing rules of operators, and what each operator means.

use super::export::placeholder;
use super::mismatch::MAX_ERRORS;
use super::table::{Key, Shape};
use super::{Inferrer, Role};
use nanopass::{Diagnostic, Span};
use splc_irs::spl::Constructor::{self, Bool, Int};
use splc_irs::spl::inferred::Expr;
use splc_irs::spl::{Infix, Method, Prefix, Rules, grouped};
use splc_irs::{Binary, Unary};

impl Inferrer {
    pub(super) fn unary(
        &mut self,
        operator: Prefix,
        operand: grouped::Expr,
        span: Span,
    ) -> (Expr, Key) {
        let (constructor, operation) = match operator {
            Prefix::Not => (Bool, Unary::Not),
            Prefix::Negate => (Int, Unary::Negate),
            Prefix::AddressOf => return self.address_of(operand, span),
            Prefix::Dereference => {
                let (pointer, pointee) = self.pointer(operand, Role::Operand("*"));
                return (Expr::load(pointer, 0), pointee);
            }
        };
        let operand = self.operand(operand, constructor, operator.keyword());
        (Expr::primitive(operation.into(), vec![operand]), self.construct(constructor, &[], span))
    }

    pub(super) fn binary(
        &mut self,
        operator: Infix,
        operands: [grouped::Expr; 2],
        span: Span,
    ) -> (Expr, Key) {
        if operator == Infix::Add {
            return self.sum(operands, span);
        }
        let rules = self.rules();
        let mut both = |operands: [grouped::Expr; 2], constructor| {
            operands.map(|operand| self.operand(operand, constructor, operator.keyword()))
        };
        let (typed, result) = match meaning(operator) {
            Meaning::Arithmetic(binary) => {
                (Expr::primitive(binary.into(), both(operands, Int).into()), Int)
            }
            Meaning::Power => {
                let power = Expr::reference("$power".into(), Vec::new());
                (Expr::call(power, both(operands, Int).into()), Int)
            }
            Meaning::Pointer => return self.pointer_arithmetic(operator, operands, span),
            Meaning::Logic(_, strict) if !rules.short_circuits => {
                (Expr::primitive(strict.into(), both(operands, Bool).into()), Bool)
            }
            Meaning::Logic(connect, _) => {
                let [left, right] = both(operands, Bool);
                (connect(left, right), Bool)
            }
            Meaning::Comparison(method) if let Some(relation) = on_integers_only(method, rules) => {
                (Expr::primitive(relation.into(), both(operands, Int).into()), Bool)
            }
            Meaning::Comparison(method) => {
                let [left, right] = operands;
                let (left, type_) = self.expr(left);
                let right = self.check(right, type_, Role::Operand(operator.keyword()));
                (Expr::overloaded(method, placeholder(type_), vec![left, right]), Bool)
            }
        };
        (typed, self.construct(result, &[], span))
    }

    /// Many languages join strings and lists with `+`, which is one mistake and not two.
    fn sum(&mut self, operands: [grouped::Expr; 2], span: Span) -> (Expr, Key) {
        let mut list = None;
        let operands = operands.map(|operand| {
            let (operand, found) = self.expr(operand);
            match self.table.shape(found) {
                Shape::Constructed(Constructor::List, _) => {
                    list = list.or(Some((operand.span, found)))
                }
                _ => _ = self.take_apart::<0>(Int, found, operand.span, Role::Operand("+")),
            }
            operand
        });
        let sum = Expr::primitive(Binary::Add.into(), operands.into());
        let Some((operand, found)) = list else { return (sum, self.construct(Int, &[], span)) };
        if self.errors.len() < MAX_ERRORS {
            let [found] = self.describe([found]);
            let error = Diagnostic::error(operand, "`+` does not join lists or strings")
                .with_remark(format!("this has type `{found}`, but `+` takes only numbers"))
                .with_note("print the parts one by one, or write a function that appends with `:`");
            self.report(error);
        }
        (sum, self.invalid())
    }

    fn operand(
        &mut self,
        operand: grouped::Expr,
        constructor: Constructor,
        operator: &'static str,
    ) -> Expr {
        let (operand, found) = self.expr(operand);
        let [] = self.take_apart(constructor, found, operand.span, Role::Operand(operator));
        operand
    }
}

enum Meaning {
    Arithmetic(Binary),
    Power,
    Pointer,
    /// The form that short-circuits, and the operation that does not.
    Logic(fn(Expr, Expr) -> Expr, Binary),
    Comparison(Method),
}

fn meaning(operator: Infix) -> Meaning {
    match operator {
        Infix::Or => Meaning::Logic(Expr::or, Binary::Or),
        Infix::And => Meaning::Logic(Expr::and, Binary::And),
        Infix::Equal => Meaning::Comparison(Method::Equal),
        Infix::NotEqual => Meaning::Comparison(Method::NotEqual),
        Infix::Less => Meaning::Comparison(Method::Less),
        Infix::LessOrEqual => Meaning::Comparison(Method::LessOrEqual),
        Infix::Greater => Meaning::Comparison(Method::Greater),
        Infix::GreaterOrEqual => Meaning::Comparison(Method::GreaterOrEqual),
        Infix::Add => Meaning::Arithmetic(Binary::Add),
        Infix::Subtract => Meaning::Arithmetic(Binary::Subtract),
        Infix::Multiply => Meaning::Arithmetic(Binary::Multiply),
        Infix::Divide => Meaning::Arithmetic(Binary::Divide),
        Infix::Remainder => Meaning::Arithmetic(Binary::Remainder),
        Infix::Power => Meaning::Power,
        Infix::BitOr => Meaning::Arithmetic(Binary::Or),
        Infix::BitAnd => Meaning::Arithmetic(Binary::And),
        Infix::ShiftLeft => Meaning::Arithmetic(Binary::ShiftLeft),
        Infix::ShiftRight => Meaning::Arithmetic(Binary::ShiftRight),
        Infix::Advance | Infix::Retreat | Infix::Distance => Meaning::Pointer,
    }
}

/// The relation of a comparison that the dialect does not overload.
fn on_integers_only(method: Method, rules: &Rules) -> Option<Binary> {
    let is_overloaded = match method {
        Method::Equal | Method::NotEqual => rules.overloads_equality,
        _ => rules.overloads_order,
    };
    method.comparison().filter(|_| !is_overloaded)
}
