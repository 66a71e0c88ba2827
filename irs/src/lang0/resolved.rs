//! The IR in which a name identifies its variable.

nanopass::language! {
    /// Each name is a local or a global, and is bound exactly once.
    lang0_resolved extends super::listless;
    verify with super::verify_names;

    use nanopass::Name;

    /// What stands at the top level.
    enum Statement {
        /// Exists from the start if the value is a lambda. The name of a builtin starts with `$`.
        Define { name: Symbol, value: Expr },
        Macro { name: Symbol, #[binds(body)] parameters: Vec<Name>, body: Expr },
        Evaluate { value: Expr },
    }

    Expr -= Variable, Invalid;
    Expr +=
        #[bare] Local { #[uses] name: Name },
        /// Faults if its definition has yet to run.
        #[bare] Global { name: Symbol },
        Lambda { #[binds(body)] parameters: Vec<Name>, body: Expr },
        Let { #[binds(body)] bindings: Vec<(Name, Expr)>, body: Expr };
}
