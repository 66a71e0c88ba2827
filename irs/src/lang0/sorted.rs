//! The IR that tells functions from values.

nanopass::language! {
    /// A definition is either a function, which exists from the start, or a value, which does not.
    lang0_sorted extends super::sequenced;
    verify with super::verify_names;
    run with super::interpret;

    Statement += Function { name: Symbol, parameters: Vec<Name>, body: Expr };
}
