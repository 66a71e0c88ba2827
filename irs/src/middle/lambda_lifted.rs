//! The IR without nested functions.

nanopass::language! {
    /// Every function stands at the top level.
    lambda_lifted extends super::closure_converted;

    Expr -= Code;
}
