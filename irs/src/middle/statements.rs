//! The IR in which control flow has no value.

nanopass::language! {
    /// Statements choose and repeat, and an expression is one step.
    ///
    /// Variables are not declared, but each is assigned on every path to its uses.
    statements extends super::flattened;
    verify with super::verify_assignments;

    Function += body: Body;

    /// Statements, run in order.
    struct Body { statements: Vec<Statement> }

    /// Something that is done.
    enum Statement {
        Assign { #[assigns] name: Name, value: Expr },
        /// Drops the value.
        Do { value: Expr },
        If { test: Atom, then: Body, otherwise: Body },
        /// Runs `prelude`, stops if `test` is then zero, runs `body`, and starts again.
        Loop { prelude: Body, test: Atom, body: Body },
        Return { value: Atom },
        /// Returns what the call gives, in constant stack.
        TailCall { function: Atom, arguments: Vec<Atom> },
    }

    Expr -= Block, Declare, Assign, If, While, Return, TailCall;
}
