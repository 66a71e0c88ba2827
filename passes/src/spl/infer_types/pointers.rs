//! The typing rules of pointers and casts.

use super::annotations::TypeVariables;
use super::export::placeholder;
use super::table::{Key, Shape};
use super::{Inferrer, Role};
use nanopass::{Diagnostic, Span};
use splc_irs::spl::Constructor::{self, Int, Pointer};
use splc_irs::spl::inferred::{Expr, ExprForm, Statement};
use splc_irs::spl::{Infix, grouped};
use splc_irs::{Binary, Operation, Unary};

impl Inferrer {
    /// Marks a value that may turn out to be an object, for `mark-objects` to look at.
    pub(super) fn mark(&mut self, expr: Expr, type_: Key) -> Expr {
        match self.table.shape(type_) {
            Shape::Constructed(constructor, _) if !matches!(constructor, Constructor::Class(_)) => {
                expr
            }
            _ => Expr::typed(placeholder(type_), expr),
        }
    }

    /// Infers a pointer, and gives the type of what it points to.
    pub(super) fn pointer(&mut self, pointer: grouped::Expr, role: Role) -> (Expr, Key) {
        let (pointer, found) = self.expr(pointer);
        let [pointee] = self.take_apart(Pointer, found, pointer.span, role);
        (pointer, pointee)
    }

    pub(super) fn address_of(&mut self, operand: grouped::Expr, span: Span) -> (Expr, Key) {
        let (operand, type_) = self.expr(operand);
        let address = address(operand).unwrap_or_else(|operand| {
            self.report(Diagnostic::error(
                operand.span,
                "this is a temporary value, so it has no address",
            ));
            Expr::invalid()
        });
        (address, self.construct(Pointer, &[type_], span))
    }

    /// `&+`, `&-` and `&-&`, which count in words.
    pub(super) fn pointer_arithmetic(
        &mut self,
        operator: Infix,
        [left, right]: [grouped::Expr; 2],
        span: Span,
    ) -> (Expr, Key) {
        let role = Role::Operand(operator.keyword());
        let (left, pointee) = self.pointer(left, role);
        let (pointer, integer) =
            (self.construct(Pointer, &[pointee], left.span), self.construct(Int, &[], span));
        if !matches!(operator, Infix::Advance | Infix::Retreat) {
            let operands = vec![left, self.check(right, pointer, role)];
            return (Expr::primitive(Binary::Subtract.into(), operands), integer);
        }
        let mut count = self.check(right, integer, role);
        // A number has no parts to regroup, and the library points into no list or tuple.
        let is_safe = self.current.is_library || matches!(*count.form, ExprForm::Word { .. });
        let operation = match (operator, is_safe) {
            (Infix::Advance, true) => Binary::Add.into(),
            (_, true) => Binary::Subtract.into(),
            (Infix::Advance, false) => Operation::Offset,
            (_, false) => {
                count = Expr::primitive(Unary::Negate.into(), vec![count]);
                Operation::Offset
            }
        };
        (
            if operation == Operation::Offset {
                offset(left, count)
            } else {
                Expr::primitive(operation, vec![left, count])
            },
            pointer,
        )
    }

    /// A cast changes no bits, unless it is to `Void`. It takes the first word of an object.
    pub(super) fn cast(
        &mut self,
        annotation: &grouped::Annotation,
        value: grouped::Expr,
    ) -> (Expr, Key) {
        let (mut value, found) = self.expr(value);
        if self.class_of(found).is_some() {
            value = self.with_address(value, |object| Expr::load(object, 0));
        }
        let type_ = self.annotation(annotation, &mut TypeVariables::new(), None);
        if let Shape::Constructed(Constructor::Void, _) = self.table.shape(type_) {
            let discard = Statement::discard(placeholder(found), value);
            return (Expr::do_(vec![discard], Expr::word(0)), type_);
        }
        (Expr::do_(Vec::new(), value), type_)
    }
}

/// `expr` without the mark of a possible object.
pub(super) fn unmarked(expr: Expr) -> Expr {
    match *expr.form {
        ExprForm::Typed { value, .. } => value,
        _ => expr,
    }
}

/// The address of `expr`. If it has none, gives it back.
pub(super) fn address(expr: Expr) -> Result<Expr, Expr> {
    Ok(match *expr.form {
        ExprForm::Typed { type_, value } => {
            return address(value).map_err(|value| Expr::typed(type_, value).at(expr.span));
        }
        ExprForm::Local { name } => Expr::local_address(name),
        ExprForm::ReadGlobal { name } => Expr::global_address(name),
        ExprForm::Select { record, field } => Expr::field_address(record, field),
        ExprForm::Load { pointer, offset: 0 } => Expr::do_(Vec::new(), pointer),
        ExprForm::Load { pointer, offset } => {
            Expr::primitive(Binary::Add.into(), vec![pointer, Expr::word(offset.cast_signed())])
        }
        ExprForm::Invalid => expr,
        _ => return Err(expr),
    })
}

/// Makes one step of `(p &+ a) &+ b`. The first alone may leave the tuple that `p` points into, and if
/// it were moved out of a loop, nothing would keep that tuple alive.
fn offset(mut pointer: Expr, mut count: Expr) -> Expr {
    if let ExprForm::Primitive { operation, operands } = &mut *pointer.form
        && let [_, step] = &operands[..]
        && (*operation == Operation::Offset
            || matches!(
                (*operation, &*step.form),
                (Operation::Binary(Binary::Add | Binary::Subtract), ExprForm::Word { .. })
            ))
        && let Some(mut step) = operands.pop()
    {
        if *operation == Binary::Subtract.into() {
            step = Expr::primitive(Unary::Negate.into(), vec![step]);
        }
        count = Expr::primitive(Binary::Add.into(), vec![step, count]);
        pointer = operands.remove(0);
    }
    Expr::primitive(Operation::Offset, vec![pointer, count])
}
