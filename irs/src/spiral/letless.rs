//! The IR without `let`.

nanopass::language! {
    /// Only statements and parameters bind variables.
    letless extends super::loopless;

    Expr -= Let;
}
