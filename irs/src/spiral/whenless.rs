//! The IR without `when` and `unless`.

nanopass::language! {
    /// Every choice says what it gives either way.
    whenless extends super::linked;
    verify with super::verify;
    run with super::interpret;

    Expr -= When, Unless;
    Expr += Boolean { value: bool };
}
