//! The IR that says which checks are needless.

nanopass::language! {
    /// Operands may say which kinds of value they can have.
    kinded extends super::closed;
    verify with super::verify;
    run with super::interpret;

    use crate::dynamic::Kinds;

    Expr +=
        /// Gives `value`, which is sure to be of one of these kinds.
        Known { kinds: Kinds, value: Expr };
}
