//! The IR without `cond`.

nanopass::language! {
    /// Every choice is between two ways.
    condless extends super::whenless;

    Expr -= Cond;
}
