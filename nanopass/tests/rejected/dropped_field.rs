//! A generated case that drops a field is a warning, unless the pass says that it means to.

#![deny(deprecated)]

mod two_armed {
    nanopass::language! {
        two_armed;
        struct Program { body: Expr }
        enum Expr { Nil, If { test: Expr, then: Expr, otherwise: Expr } }
    }
}

mod one_armed {
    nanopass::language! {
        one_armed extends super::two_armed;
        Expr += If { test: Expr, then: Expr };
    }
}

#[nanopass::translate(two_armed => one_armed)]
impl Silent {}

#[nanopass::translate(two_armed => one_armed, drops(otherwise))]
impl Deliberate {}

fn main() {}
