//! The IR just after SSA.

nanopass::language! {
    /// Blocks have no parameters. Variables are assigned instead, perhaps in several places.
    variables;
    verify with super::verify::variables;
    run with super::interpret_trees::interpret_variables;

    use nanopass::Symbol;
    use crate::middle::core::Statics;
    use crate::stack::{Label, Variable};
    use crate::{Author, Operation};

    /// Running a program calls its function `$start`.
    struct Program { statics: Statics, functions: Vec<Function> }

    /// The first block is the entry, and nothing jumps to it.
    struct Function {
        name: Symbol,
        author: Author,
        /// How many parameters it has.
        #[labelled] arity: u32,
        /// Whether it returns anything. A function whose address is taken always does.
        #[labelled] has_result: bool,
        blocks: Vec<Block>,
    }

    /// Statements that always run together.
    struct Block {
        label: Label,
        /// A guess at how often it runs, where 64 is once for each call.
        #[labelled] weight: u32,
        statements: Vec<Statement>,
        exit: Exit,
    }

    /// One step of a block.
    enum Statement {
        /// Evaluates all the values, in order, and only then changes the targets.
        Assign { targets: Vec<Variable>, values: Vec<Expr> },
        /// One operation. Without a target, any result is ignored.
        Compute { target: Option<Variable>, operation: Operation, operands: Vec<Expr> },
    }

    /// The way out of a block.
    enum Exit {
        Jump { target: Label },
        /// Jumps to `then` if `test` is not zero.
        Branch { test: Expr, then: Label, otherwise: Label },
        Return { value: Option<Expr> },
        /// Returns what a call gives, in constant stack. The last operand is the function.
        TailCall { operands: Vec<Expr> },
        /// Never reached, because something before it faults.
        Unreachable,
    }

    /// An operand.
    enum Expr {
        #[bare] Word { value: i32 },
        #[bare] Local { variable: Variable },
        /// The address of a function.
        Address { name: Symbol },
    }
}
