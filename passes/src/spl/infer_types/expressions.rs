//! The typing rules of expressions, apart from calls and operators.

use super::export::placeholder;
use super::table::{Key, Scheme, Shape};
use super::{Inferrer, Role};
use nanopass::{Name, Span, Syntax};
use splc_irs::spl::Constructor::{self, Bool, Char, Int, List, Void};
use splc_irs::spl::inferred::{Expr, Statement};
use splc_irs::spl::{Field, Method, grouped};
use splc_irs::{Operation, truth};

impl Inferrer {
    /// Infers the type of `expr`.
    pub(super) fn expr(&mut self, expr: grouped::Expr) -> (Expr, Key) {
        use grouped::ExprForm as Form;
        let span = expr.span;
        // The library's intrinsics work on words.
        let may_be_object =
            !self.classes.is_empty() && !matches!(*expr.form, Form::Primitive { .. });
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
            Form::Local { name } => {
                (Expr::local(name), self.table.instantiate(&self.locals[&name]).0)
            }
            Form::Zero => (Expr::word(0), self.table.unknown()),
            Form::ReadGlobal { name } => (Expr::read_global(name), self.schemes[&name].type_),
            Form::Reference { name } => self.function(name, span),
            Form::Cons { heads, tail } => self.cons(heads, tail, span),
            Form::Tuple { first, second } => {
                let (first, second) = (self.expr(first), self.expr(second));
                let type_ = self.construct(Constructor::Tuple, &[first.1, second.1], span);
                (Expr::tuple(first.0, second.0), type_)
            }
            Form::Select { record, field } => {
                let record = self.expr(record);
                self.select(record, field, span)
            }
            Form::Let { name, value, body } => self.let_(name, value, body),
            Form::Cast { annotation, value } => self.cast(&annotation, value),
            Form::Dot { object, member } => {
                let object = self.expr(object);
                self.dot(object, member, span)
            }
            Form::Arrow { pointer, member } => {
                let (pointer, object) = self.receiver(pointer, member, span);
                self.through(pointer, object, member, span)
            }
            Form::Construct { class, arguments } => self.construction(class, arguments, span),
            Form::New { value } => {
                let (value, type_) = self.expr(value);
                (Expr::new(value), self.construct(Constructor::Pointer, &[type_], span))
            }
            Form::AreaAddress { name } => {
                (Expr::area_address(name), self.construct(Int, &[], span))
            }
            Form::AreaSize { name } => (Expr::area_size(name), self.construct(Int, &[], span)),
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
        (if may_be_object { self.mark(typed, type_).at(span) } else { typed }, type_)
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

    /// Only what cannot be changed is generalised: a function, or a list of anything, which is empty.
    fn let_(&mut self, name: Name, value: grouped::Expr, body: grouped::Expr) -> (Expr, Key) {
        let rank = self.table.next_rank();
        let (value, type_) = self.expr(value);
        let is_constant = match self.table.shape(type_) {
            Shape::Constructed(List, parts) => matches!(self.table.shape(parts[0]), Shape::Unknown),
            shape => matches!(shape, Shape::Constructed(Constructor::Function, _)),
        };
        let scheme = if is_constant {
            self.table.generalise(type_, rank).0
        } else {
            Scheme::monomorphic(type_)
        };
        self.declare(name, scheme);
        let (body, result) = self.expr(body);
        (Expr::do_(vec![Statement::declare(name, value)], body), result)
    }

    pub(super) fn select(
        &mut self,
        (record, found): (Expr, Key),
        field: Field,
        span: Span,
    ) -> (Expr, Key) {
        if self.class_of(found).is_some() {
            return self.dot((record, found), field.keyword().into(), span);
        }
        let (span, role) = (record.span, Role::Record(field));
        let halves = if field.is_of_list() {
            let [item] = self.take_apart(List, found, span, role);
            [item, self.construct(List, &[item], span)]
        } else {
            self.take_apart(Constructor::Tuple, found, span, role)
        };
        (Expr::select(record, field), halves[field.index() as usize])
    }
}
