//! The IR in which a name identifies its variable.

nanopass::language! {
    /// Each use names the definition that it sees, in whatever module, and no name is bound twice.
    bound extends super::listed_imports;
    verify with super::verify;
    run with super::interpret;

    use nanopass::Name;

    Program -= errors, homes;
    Statement -= Use, UseAnything, Export;
    Statement += Var { name: Name, value: Expr };

    /// A named function.
    struct Function { name: Name, author: Author, parameters: Vec<Name>, body: Expr }

    Expr -= Extern, Empty, Invalid;
    Expr +=
        #[bare] Variable { name: Name },
        Do { variables: Vec<(Name, Expr, Expr)>, until: Expr, result: Expr, body: Expr },
        Let { variables: Vec<(Name, Expr)>, body: Expr },
        Lambda { parameters: Vec<Name>, body: Expr };
}
