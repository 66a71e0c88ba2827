//! The IR without list brackets.

nanopass::language! {
    /// No form depends on a name that it does not mention.
    lang0_listless extends super::operatorless;
    verify with super::verify_primitives;
    run with super::interpret;

    Expr -= List, BuiltinList;
}
