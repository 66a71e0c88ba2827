//! The IR in which every name is known.

nanopass::language! {
    /// Each use of a name says what it refers to. No two declarations have the same name.
    resolved extends super::lifted;

    use nanopass::Name;

    Parameter += #[binds(outside)] name: Name;
    Statement +=
        Declare { #[binds(outside)] name: Name, annotation: Option<Annotation>, value: Expr },
        Reserve { #[binds(outside)] name: Name, annotation: Option<Annotation> };
    Expr -= Identifier;
    Expr +=
        #[bare] Local { #[uses] name: Name },
        ReadGlobal { name: Symbol },
        /// A function.
        Reference { name: Symbol },
        Let { #[binds(body)] name: Name, value: Expr, body: Expr };
}
