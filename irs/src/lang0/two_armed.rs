//! The IR without the one-armed `if`.

nanopass::language! {
    /// Every `if` has both arms.
    lang0_two_armed extends super::macroless;
    verify with super::verify_names;
    run with super::interpret;

    Expr -= IfThen;
}
