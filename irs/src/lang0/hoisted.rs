//! The IR without `::lift`.

nanopass::language! {
    /// Every statement stands at the top level.
    lang0_hoisted extends super::expanded;
    verify with super::verify_primitives;
    run with super::interpret;

    Expr -= Lift;
}
