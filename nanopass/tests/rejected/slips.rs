//! Each of these languages has one slip, and gives one error.

macro_rules! languages {
    ($($name:ident { $($body:tt)* })*) => {
        $(mod $name { nanopass::language! { $name extends super::base; $($body)* } })*
        fn main() { $(let _ = $name::Program::new($name::Expr::nil());)* }
    };
}

mod base {
    nanopass::language! {
        base;
        use nanopass::Name;
        struct Program { body: Expr }
        enum Expr { Nil, #[bare] Number { value: i32 } }
    }
}

languages! {
    lacks_a_comma { Expr += Pair { first: Expr second: Expr }; }
    lacks_a_semicolon { Expr -= Number Expr += Stop; }
    misspells_a_nonterminal { Epxr -= Number; }
    misspells_an_attribute { Expr += Let { #[bind(body)] name: Name, body: Expr }; }
    misspells_a_viewer { Expr += Let { #[binds(bdoy)] name: Name, body: Expr }; }
    uses_a_node { Expr += Load { #[uses] address: Expr }; }
    repeats_a_form { enum Expr { Nil, Stop, Nil } }
    repeats_a_field { Expr += Pair { half: Expr, half: Expr }; }
    repeats_a_spelling { Expr += #[spelling = "nil"] Null; }
    has_positional_fields { Expr += Not(Expr); }
    includes_itself { enum Atom { ..Expr } Expr += ..Atom; }
    wraps_a_node { enum Atom { Zero } Expr += #[bare] Wrapped { atom: Atom }; }
    has_no_such_entry { entry Statement; }
}
