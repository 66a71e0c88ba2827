//! The IR in which a name identifies its variable.

nanopass::language! {
    /// Each use names the definition that it sees, in whatever module, and no name is bound twice.
    bound extends super::listed_imports;
    verify with super::verify;

    use nanopass::Name;

    Program -= errors, homes;
    Program += #[binds(later, body)] modules: Vec<Module>, #[binds(later)] body: Vec<Statement>;
    Module += #[binds(later, outside)] body: Vec<Statement>;
    Function += #[binds(outside)] name: Name, #[binds(body)] parameters: Vec<Name>;

    Statement -= Use, UseAnything, Export;
    Statement +=
        Var { #[binds(outside)] name: Name, value: Expr },
        Group { #[binds(functions, outside)] functions: Vec<Function> };

    Expr -= Extern, Empty, Invalid;
    Expr +=
        #[bare] Variable { #[uses] name: Name },
        Do {
            #[binds(variables.2, until, result, body)] variables: Vec<(Name, Expr, Expr)>,
            until: Expr,
            result: Expr,
            body: Expr,
        },
        Begin { #[binds(later)] body: Vec<Statement> },
        Let { #[binds(later, body)] variables: Vec<(Name, Expr)>, body: Expr },
        Lambda { #[binds(body)] parameters: Vec<Name>, body: Expr };
}
