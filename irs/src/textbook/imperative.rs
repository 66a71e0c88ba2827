//! The IR that tells statements from expressions.

nanopass::language! {
    /// The code of an expression pushes one word, and that of a statement leaves the stack as it was.
    imperative extends crate::middle::lambda_lifted;
    run with crate::middle::run in crate::middle::any;

    Function += body: Statement;

    /// Something that is done.
    enum Statement {
        Block { #[binds(later)] items: Vec<Statement> },
        /// An item of a block. The variable is in scope in the later items.
        Declare { #[binds(outside)] name: Name, value: Expr },
        Assign { #[assigns] name: Name, value: Expr },
        /// Drops the value.
        Do { value: Expr },
        If { test: Expr, then: Statement, otherwise: Statement },
        While { test: Expr, body: Statement },
        Return { value: Expr },
    }

    Expr -= Block, Declare, Assign, While, Return;
    Expr +=
        /// Carries out some statements, and then gives a value.
        After { #[binds(later, value)] items: Vec<Statement>, value: Expr },
        /// Gives the value, but faults with the message if that is zero.
        Checked { message: String, value: Expr };
}
