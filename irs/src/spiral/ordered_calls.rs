//! The IR in which it does not matter when a function is evaluated.

nanopass::language! {
    /// What is called is a variable, so it may as well be evaluated before the arguments.
    ordered_calls extends super::letless;

    Expr += Call { #[uses] function: Name, arguments: Vec<Expr> };
}
