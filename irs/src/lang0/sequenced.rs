//! The IR without `let`.

nanopass::language! {
    /// Local variables are declared in blocks, one after another.
    lang0_sequenced extends super::two_armed;
    verify with super::verify_names;
    run with super::interpret;

    Expr -= Let;
    Expr +=
        /// An item of a block. The variable is in scope in the later items.
        Declare { name: Name, value: Expr };
}
