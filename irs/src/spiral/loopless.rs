//! The IR without `do`.

nanopass::language! {
    /// Only calls repeat anything.
    loopless extends super::if_tested;

    Expr -= Do;
}
