mod before {
    nanopass::language! {
        before;
        struct Program { body: Expr }
        enum Expr { Nil, Not { operand: Expr }, Unless { test: Expr, body: Expr } }
    }
}

mod after {
    nanopass::language! {
        after extends super::before;
        Expr -= Unless;
    }
}

struct ForgetsAForm;

#[nanopass::translate(before => after)]
impl ForgetsAForm {}

struct Misspells;

#[nanopass::translate(before => after)]
impl Misspells {
    fn on_unless(tset: after::Expr) -> after::Expr {
        tset
    }

    fn on_nil_() -> after::Expr {
        after::Expr::nil()
    }
}

fn builds_a_removed_form() -> after::Expr {
    after::ExprForm::Unless { test: after::Expr::nil(), body: after::Expr::nil() }.into()
}

fn main() {}
