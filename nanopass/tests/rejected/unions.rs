//! A form that an interpreter lacks, and a language that its union does not list.

mod first {
    nanopass::language! {
        first;
        run with crate::run in super::any;
        struct Program { body: Expr }
        enum Expr { Nil }
    }
}

mod second {
    nanopass::language! {
        second extends super::first;
        Expr += Stop;
    }
}

mod third {
    nanopass::language! {
        third extends super::second;
        Expr += Wait;
    }
}

mod any {
    nanopass::language! { any unites super::{first, second}; }
}

fn run(program: &any::Program, _: &nanopass::Input) -> nanopass::Outcome {
    match *program.body.form {
        any::ExprForm::Nil => unreachable!(),
    }
}

fn main() {}
