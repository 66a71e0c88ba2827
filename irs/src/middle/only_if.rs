//! The IR without `and` and `or`.

nanopass::language! {
    /// `if` is the only form that chooses.
    only_if extends super::scoped;
    verify with super::verify_unique_names;
    run with super::interpret;

    Expr -= And, Or;
}
