//! The IR in which tail calls are told from others.

nanopass::language! {
    /// Every path through a function ends in a return or a tail call.
    tail_marked extends super::lambda_lifted;

    Expr +=
        /// Returns what the call gives, in constant stack.
        TailCall { function: Expr, arguments: Vec<Expr> };
}
