//! The IR without `cond`.

nanopass::language! {
    /// Every choice is between two ways.
    condless extends super::whenless;
    verify with super::verify;
    run with super::interpret;

    Expr -= Cond;
}
