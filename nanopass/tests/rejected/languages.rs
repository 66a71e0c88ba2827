mod base {
    nanopass::language! {
        base;
        struct Program { body: Expr }
        enum Expr { #[bare] Number { value: i32 } }
    }
}

mod removes_what_is_not_there {
    nanopass::language! {
        first extends super::base;
        Expr -= Letter;
    }
}

mod uses_an_unknown_type {
    nanopass::language! {
        second extends super::base;
        Expr += Call { arguments: Vec<Argument> };
    }
}

mod prints_two_forms_alike {
    nanopass::language! {
        third extends super::base;
        Expr += #[bare] Address { value: i32 };
    }
}

fn main() {}
