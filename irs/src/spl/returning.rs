//! The IR in which tail calls can be seen.

nanopass::language! {
    /// A call that is the last thing a function does is the value of a `return`.
    returning extends super::checked;

    Statement -= Discard;
    Statement += Evaluate { value: Expr };
}
