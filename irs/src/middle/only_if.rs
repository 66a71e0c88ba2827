//! The IR without `and` and `or`.

nanopass::language! {
    /// `if` is the only form that chooses.
    only_if extends super::scoped;

    Expr -= And, Or;
}
