//! The IR without `do`.

nanopass::language! {
    /// Only calls repeat anything.
    loopless extends super::if_tested;
    verify with super::verify;
    run with super::interpret;

    Expr -= Do;
}
