//! The IR without `let`.

nanopass::language! {
    /// Local variables are declared in blocks, one after another.
    lang0_sequenced extends super::two_armed;

    Expr -= Let;
    Expr +=
        /// An item of a block. The variable is in scope in the later items.
        Declare { #[binds(outside)] name: Name, value: Expr };
}
