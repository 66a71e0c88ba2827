//! The IR that tells functions from values.

nanopass::language! {
    /// A definition is either a function, which exists from the start, or a value, which does not.
    lang0_sorted extends super::sequenced;

    Statement += Function { name: Symbol, #[binds(body)] parameters: Vec<Name>, body: Expr };
}
