//! The IR in which every name is known.

nanopass::language! {
    /// Each use of a name says what it refers to. No two declarations have the same name.
    resolved extends super::desugared;

    use nanopass::Name;

    Parameter += name: Name;
    Statement += Declare { name: Name, annotation: Option<Annotation>, value: Expr };
    Expr -= Identifier;
    Expr += #[bare] Local { name: Name }, ReadGlobal { name: Symbol }, Reference { name: Symbol };
}
