//! The IR that says which checks are needless.

nanopass::language! {
    /// Operands may say which kinds of value they can have.
    kinded extends super::closed;

    use crate::dynamic::Kinds;

    Expr +=
        /// Gives `value`, which is sure to be of one of these kinds.
        Known { kinds: Kinds, value: Expr };
}

impl Expr {
    /// The kinds that its value can have, as far as they are plain to see.
    pub fn kinds(&self) -> Kinds {
        match &*self.form {
            ExprForm::Known { kinds, .. } => *kinds,
            ExprForm::Integer { value } => Kinds::of_integer(*value),
            ExprForm::Boolean { value } => Kinds::of_boolean(*value),
            ExprForm::Double { .. } => Kinds::DOUBLE,
            ExprForm::Text { .. } => Kinds::of(super::Kind::String),
            ExprForm::Quote { .. } => Kinds::of(super::Kind::Symbol),
            ExprForm::Primitive { primitive, .. } => primitive.gives(),
            ExprForm::Block { items } => items.last().map_or(Kinds::FALSE, Expr::kinds),
            _ => Kinds::ANY,
        }
    }
}
