//! Two IRs, and the pass between them.

use nanopass::{FileId, Ir, pass};

mod expanded {
    nanopass::language! {
        /// Expressions, in which an `if` may lack its alternative.
        expanded;
        struct Program { body: Expr }
        enum Expr {
            #[bare] Number { value: i32 },
            Nil,
            If { test: Expr, then: Expr, otherwise: Expr },
            IfThen { test: Expr, then: Expr },
        }
    }
}

mod two_armed {
    nanopass::language! {
        /// Every `if` has both arms.
        two_armed extends super::expanded;
        Expr -= IfThen;
    }
}

use two_armed::Expr;

/// Gives a one-armed `if` the alternative `nil`.
#[pass(expanded => two_armed)]
impl CompleteIfs {
    fn on_if_then(test: Expr, then: Expr) -> Expr {
        Expr::if_(test, then, Expr::nil())
    }
}

fn main() -> Result<(), nanopass::Diagnostic> {
    let before = expanded::Program::parse("(program (if 1 (if-then 2 3) 4))", FileId(0))?;
    let after = complete_ifs(before);
    assert_eq!(after.to_string(), "(program (if 1 (if 2 3 (nil)) 4))");
    assert_eq!(COMPLETE_IFS.name(), "complete-ifs");
    Ok(())
}
