//! The IR without types.

nanopass::language! {
    /// Nothing is overloaded: a function gets the methods that it needs as its first arguments.
    explicit extends super::fieldless;

    struct Program {
        dialect: Dialect,
        areas: Vec<Area>,
        globals: Vec<Variable>,
        functions: Vec<Routine>,
    }

    /// A global, without its type.
    struct Variable { name: Symbol, value: Expr }

    /// A function, without its type.
    struct Routine {
        name: Symbol,
        author: Author,
        #[binds(body)] parameters: Vec<Name>,
        body: Statement,
    }

    Expr -= Reference, Overloaded;
    Expr +=
        /// A function of the source, which has been given its methods.
        Instantiate { function: Symbol, instances: Vec<Expr> },
        /// Calls a function with all of its arguments.
        Invoke { function: Symbol, arguments: Vec<Expr> },
        /// A closure that takes the rest of the function's arguments, all at once.
        Bind { function: Symbol, arguments: Vec<Expr> };
}
