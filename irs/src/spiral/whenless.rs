//! The IR without `when` and `unless`.

nanopass::language! {
    /// Every choice says what it gives either way.
    whenless extends super::linked;

    Expr -= When, Unless;
    Expr += Boolean { value: bool };
}
