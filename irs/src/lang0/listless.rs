//! The IR without list brackets.

nanopass::language! {
    /// No form depends on a name that it does not mention.
    lang0_listless extends super::operatorless;

    Expr -= List, BuiltinList;
}
