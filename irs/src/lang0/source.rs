//! The IR that the reader gives.

nanopass::language! {
    /// A lang0 program as it was written, followed by the builtins.
    lang0_source;

    use nanopass::Symbol;
    use crate::dynamic::Primitive;
    use crate::spl::Complaint;

    /// Running a program runs its statements in order.
    struct Program { statements: Vec<Statement> }

    /// What stands at the top level.
    enum Statement {
        Define { name: Identifier, value: Expr },
        Function { name: Identifier, #[binds(body)] parameters: Vec<Identifier>, body: Expr },
        Macro { name: Identifier, #[binds(body)] parameters: Vec<Identifier>, body: Expr },
        Evaluate { value: Expr },
        /// A function of the library. It exists from the start, and sees only other builtins.
        Builtin { name: Symbol, value: Expr },
        /// An error that travels with the program until every check has been made.
        Error { complaint: Complaint },
    }

    /// A name where it is bound.
    enum Identifier {
        #[bare] Word { #[binds(outside)] text: Symbol },
        /// `\value\`
        Computed { value: Expr },
    }

    /// An expression. Its span leaves out any parentheses round it.
    enum Expr {
        #[bare] Number { value: i32 },
        #[bare] Text { text: String },
        #[bare] Variable { #[uses] name: Symbol },
        /// `'name`
        Quote { name: Symbol },
        Nil,
        Call { function: Expr, arguments: Vec<Expr> },
        /// An infix operator, by the name of the function that it calls.
        Operate { operator: Symbol, left: Expr, right: Expr },
        Lambda { #[binds(body)] parameters: Vec<Identifier>, body: Expr },
        /// Gives the value of its last item, or nil.
        Block { #[binds(later)] items: Vec<Expr> },
        If { test: Expr, then: Expr, otherwise: Expr },
        IfThen { test: Expr, then: Expr },
        /// No value sees any of the names.
        Let { #[binds(body)] bindings: Vec<(Identifier, Expr)>, body: Expr },
        List { items: Vec<Expr> },
        Return { value: Expr },
        Lift { statement: Statement },
        Quasiquote { quoted: Expr },
        /// `::expr \value\`
        Unquote { value: Expr },
        /// `\value\`
        ComputedVariable { value: Expr },
        /// `'\value\`
        ComputedQuote { value: Expr },
        /// `__name(operands)`, which only the library may write.
        Primitive { primitive: Primitive, operands: Vec<Expr> },
        /// Stands for code that has been reported as an error, and that may have defined `names`.
        Invalid { names: Vec<Symbol> },
    }
}
