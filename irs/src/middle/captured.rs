//! The IR in which closures list their variables.

nanopass::language! {
    /// Each lambda lists the outer variables that it uses.
    captured extends super::only_if;
    verify with super::verify_unique_names;
    run with super::interpret;

    Expr -= Lambda;
    Expr +=
        /// A lambda that can see only these `captures` of the variables around it.
        Closure { name: Name, captures: Vec<Name>, parameters: Vec<Name>, body: Expr };
}
