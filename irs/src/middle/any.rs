//! The IR that the interpreter and the verifier are written for. No pass produces it.

nanopass::language! {
    /// Has the forms of the whole family, each as an expression, so that any of them embeds in it.
    any_middle extends super::core;

    Expr +=
        Closure { name: Name, captures: Vec<Name>, parameters: Vec<Name>, body: Expr },
        Code { name: Symbol, parameters: Vec<Name>, body: Expr },
        TailCall { function: Expr, arguments: Vec<Expr> },
        Copy { atom: Expr },
        Body { statements: Vec<Expr> },
        Do { value: Expr },
        Loop { prelude: Expr, test: Expr, body: Expr },
        Label { label: Name },
        Jump { label: Name },
        Branch { test: Expr, then: Name, otherwise: Name },
        Graph { blocks: Vec<Expr> },
        BasicBlock { label: Name, statements: Vec<Expr>, exit: Expr };
}

impl Expr {
    /// The label that a jump to this item of a body or graph would name.
    pub fn own_label(&self) -> Option<Name> {
        match *self.form {
            ExprForm::Label { label } | ExprForm::BasicBlock { label, .. } => Some(label),
            _ => None,
        }
    }
}

/// Calls `action` on `expr` and on every expression in it.
pub fn for_each_expr<'a>(expr: &'a Expr, action: impl FnMut(&'a Expr)) {
    struct Everywhere<Action>(Action);

    impl<'a, Action: FnMut(&'a Expr)> Visit<'a> for Everywhere<Action> {
        fn visit_expr(&mut self, expr: &'a Expr) {
            self.0(expr);
            walk_expr(self, expr);
        }
    }

    Everywhere(action).visit_expr(expr);
}
