//! Pieces of tree that several passes build. They are macros because each IR has its own types,
//! and use the `Expr` and `Statement` of the pass.

/// A call of a function that is not polymorphic.
macro_rules! call {
    ($function:expr, $arguments:expr) => {
        Expr::call(Expr::reference($function.into(), Vec::new()), $arguments.into())
    };
}

/// Evaluates `value`, then carries out `statements`, and gives that value.
macro_rules! followed_by {
    ($value:expr, $statements:expr) => {{
        let (value, statements): (Expr, Vec<Statement>) = ($value, $statements);
        if statements.is_empty() {
            value
        } else {
            let name = nanopass::Name::fresh("result");
            let all = std::iter::once(Statement::declare(name, value)).chain(statements);
            Expr::do_(all.collect(), Expr::local(name))
        }
    }};
}

pub(in crate::spl) use {call, followed_by};
