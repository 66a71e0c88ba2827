//! The IR of expression trees.

nanopass::language! {
    /// Operands nest, and are evaluated left to right, so most values need no variable.
    trees extends super::variables;
    verify with super::verify::trees;
    run with super::interpret_trees::interpret;

    Statement -= Compute;
    Statement +=
        /// Ignores the result, if there is one.
        Perform { effect: Expr };

    Expr += Apply { operation: Operation, operands: Vec<Expr> };
}

/// The same program, with a tree of its own for each operation.
impl From<super::variables::Program> for Program {
    fn from(program: super::variables::Program) -> Program {
        Embed.program(program)
    }
}

struct Embed;

#[nanopass::translate(super::variables => super::trees)]
impl Embed {
    fn on_compute(
        target: Option<Variable>,
        operation: Operation,
        operands: Vec<Expr>,
    ) -> Statement {
        let value = Expr::apply(operation, operands);
        match target {
            Some(target) => Statement::assign(vec![target], vec![value]),
            None => Statement::perform(value),
        }
    }
}
