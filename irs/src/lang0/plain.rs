//! The IR without second spellings.

nanopass::language! {
    /// Every form is one that a macro can see: there is no `function` and no `return`.
    lang0_plain extends super::source;

    Statement -= Function;
    Expr -= Return;
}
