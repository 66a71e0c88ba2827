//! The IR without `and` and `or`.

nanopass::language! {
    /// `if` is the only form that tests a value.
    if_tested extends super::condless;

    Expr -= And, Or;
}
