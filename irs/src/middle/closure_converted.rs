//! The IR in which closures are records.

nanopass::language! {
    /// A closure is a record of code and captured values, and is passed to that code.
    closure_converted extends super::captured;
    verify with super::verify_scopes;

    Expr -= Closure, Apply;
    Expr +=
        /// The address of a function that is written in place, and uses no variable around it.
        Code { name: Symbol, #[binds(body)] parameters: Vec<Name>, #[sees_only()] body: Expr };
}
