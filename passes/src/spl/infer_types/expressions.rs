//! The typing rules of expressions, apart from calls.

use super::export::placeholder;
use super::table::{Key, Shape};
use super::{Inferrer, Role};
use nanopass::{Span, Syntax};
use splc_irs::spl::Constructor::{self, Bool, Char, Int, List, Void};
use splc_irs::spl::inferred::Expr;
use splc_irs::spl::{Field, Infix, Method, Prefix, grouped};
use splc_irs::{Binary, Operation, Unary, truth};

impl Inferrer {
    /// Infers the type of `expr`.
    pub(super) fn expr(&mut self, expr: grouped::Expr) -> (Expr, Key) {
        use grouped::ExprForm as Form;
        let span = expr.span;
        let (mut typed, type_) = match *expr.form {
            Form::Integer { value } => (Expr::word(value), self.construct(Int, &[], span)),
            Form::Character { value } => {
                (Expr::word(value as i32), self.construct(Char, &[], span))
            }
            Form::Boolean { value } => (Expr::word(truth(value)), self.construct(Bool, &[], span)),
            Form::Unit => (Expr::word(0), self.construct(Void, &[], span)),
            Form::Nil => {
                let item = self.table.unknown();
                (Expr::word(0), self.construct(List, &[item], span))
            }
            Form::Text { text } => {
                let item = self.construct(Char, &[], span);
                (Expr::text(text), self.construct(List, &[item], span))
            }
            Form::Local { name } => (Expr::local(name), self.locals[&name]),
            Form::ReadGlobal { name } => (Expr::read_global(name), self.schemes[&name].type_),
            Form::Reference { name } => self.function(name, span),
            Form::Cons { heads, tail } => self.cons(heads, tail, span),
            Form::Tuple { first, second } => {
                let (first, second) = (self.expr(first), self.expr(second));
                let type_ = self.construct(Constructor::Tuple, &[first.1, second.1], span);
                (Expr::tuple(first.0, second.0), type_)
            }
            Form::Select { record, field } => self.select(record, field),
            Form::Call { function, arguments } => self.call(function, arguments, span),
            Form::Unary { operator, operand } => self.unary(operator, operand, span),
            Form::Binary { operator, left, right } => self.binary(operator, [left, right], span),
            Form::Primitive { operation, operands } => {
                let mut operands: Vec<_> =
                    operands.into_iter().map(|each| self.expr(each).0).collect();
                let typed = match operation {
                    Operation::Call => Expr::apply(operands.remove(0), operands),
                    _ => Expr::primitive(operation, operands),
                };
                (typed, self.table.unknown())
            }
            Form::Print { value } => {
                let (value, type_) = self.expr(value);
                let print = Expr::overloaded(Method::Print, placeholder(type_), vec![value]);
                (print, self.construct(Void, &[], span))
            }
            Form::Invalid => (Expr::invalid(), self.invalid()),
        };
        typed.inherit_span(span);
        (typed, type_)
    }

    /// Infers the type of `expr`, which must be `expected`.
    pub(super) fn check(&mut self, expr: grouped::Expr, expected: Key, role: Role) -> Expr {
        let (expr, found) = self.expr(expr);
        self.expect(expected, found, expr.span, role);
        expr
    }

    /// The parts of the type `found`, which must be made by `constructor`.
    pub(super) fn take_apart<const N: usize>(
        &mut self,
        constructor: Constructor,
        found: Key,
        span: Span,
        role: Role,
    ) -> [Key; N] {
        match self.table.shape(found) {
            Shape::Constructed(actual, parts) if actual == constructor && parts.len() == N => {
                std::array::from_fn(|index| parts[index])
            }
            Shape::Constructed(Constructor::Invalid, _) => [found; N],
            _ => {
                let parts = [(); N].map(|()| self.table.unknown());
                let expected = self.construct(constructor, &parts, span);
                if self.expect(expected, found, span, role) { parts } else { [self.invalid(); N] }
            }
        }
    }

    fn cons(&mut self, heads: Vec<grouped::Expr>, tail: grouped::Expr, span: Span) -> (Expr, Key) {
        let (heads, types): (Vec<_>, Vec<_>) =
            heads.into_iter().map(|head| self.expr(head)).unzip();
        // Taking the first type as it is saves an occurs check at each level of a nested list.
        let item = types.first().copied().unwrap_or_else(|| self.table.unknown());
        let list = self.construct(List, &[item], span);
        let (tail, rest) = self.expr(tail);
        let mut fits = true;
        for (head, found) in heads.iter().zip(types) {
            fits = fits && self.expect(item, found, head.span, Role::Item);
        }
        fits = fits && self.expect(list, rest, tail.span, Role::Tail);
        (Expr::cons(heads, tail), if fits { list } else { self.invalid() })
    }

    fn select(&mut self, record: grouped::Expr, field: Field) -> (Expr, Key) {
        let (record, found) = self.expr(record);
        let (span, role) = (record.span, Role::Record(field));
        let halves = if field.is_of_list() {
            let [item] = self.take_apart(List, found, span, role);
            [item, self.construct(List, &[item], span)]
        } else {
            self.take_apart(Constructor::Tuple, found, span, role)
        };
        (Expr::select(record, field), halves[field.index() as usize])
    }

    fn unary(&mut self, operator: Prefix, operand: grouped::Expr, span: Span) -> (Expr, Key) {
        let (constructor, operation) = match operator {
            Prefix::Not => (Bool, Unary::Not),
            Prefix::Negate => (Int, Unary::Negate),
        };
        let operand = self.operand(operand, constructor, operator.keyword());
        (Expr::primitive(operation.into(), vec![operand]), self.construct(constructor, &[], span))
    }

    fn binary(&mut self, operator: Infix, operands: [grouped::Expr; 2], span: Span) -> (Expr, Key) {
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
            Meaning::Logic(connect) => {
                let [left, right] = both(operands, Bool);
                (connect(left, right), Bool)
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
    Logic(fn(Expr, Expr) -> Expr),
    Comparison(Method),
}

fn meaning(operator: Infix) -> Meaning {
    match operator {
        Infix::Or => Meaning::Logic(Expr::or),
        Infix::And => Meaning::Logic(Expr::and),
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
    }
}
