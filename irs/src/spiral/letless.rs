//! The IR without `let`.

nanopass::language! {
    /// Only statements and parameters bind variables.
    letless extends super::loopless;
    verify with super::verify;
    run with super::interpret;

    Expr -= Let;
}
