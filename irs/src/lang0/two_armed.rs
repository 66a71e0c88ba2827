//! The IR without the one-armed `if`.

nanopass::language! {
    /// Every `if` has both arms.
    lang0_two_armed extends super::macroless;

    Expr -= IfThen;
}
