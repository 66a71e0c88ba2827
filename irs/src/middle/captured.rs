//! The IR in which closures list their variables.

nanopass::language! {
    /// Each lambda lists the outer variables that it uses.
    captured extends super::only_if;

    Expr -= Lambda;
    Expr +=
        /// A lambda that can see only these `captures` of the variables around it.
        Closure {
            #[binds(body)] name: Name,
            #[uses] captures: Vec<Name>,
            #[binds(body)] parameters: Vec<Name>,
            #[sees_only(captures)] body: Expr,
        };
}
