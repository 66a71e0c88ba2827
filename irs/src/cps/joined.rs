//! The IR in which choices and loops list what they assign.

nanopass::language! {
    /// An `if` or a `while` that assigns to variables from outside stands in a `join` that lists them.
    joined extends crate::middle::captured;
    verify with crate::middle::verify_unique_names;
    run with crate::middle::run in crate::middle::any;

    Expr +=
        /// Gives the value of `body`. Where its paths meet, these variables may differ.
        Join { #[uses] variables: Vec<Name>, body: Expr };
}
