//! The IR without `::lift`.

nanopass::language! {
    /// Every statement stands at the top level.
    lang0_hoisted extends super::expanded;

    Expr -= Lift;
}
