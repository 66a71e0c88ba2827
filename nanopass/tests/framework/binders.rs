//! Scopes, free variables and renaming, for each way in which a grammar can bind a name.

use crate::languages::parse;
use nanopass::{Name, Node, Symbol, verify_scopes, verify_unique_names};
use std::collections::HashMap;

mod scoped {
    nanopass::language! {
        scoped;
        entry Expr;
        use nanopass::Symbol;

        enum Expr {
            #[bare] Variable { #[uses] name: Symbol },
            List { items: Vec<Expr> },
            Set { #[assigns] target: Expr, value: Expr },
            Lambda { #[binds(body)] parameters: Vec<Symbol>, body: Expr },
            Let { #[binds(body)] bindings: Vec<(Symbol, Expr)>, body: Expr },
            LetStar { #[binds(later, body)] bindings: Vec<(Symbol, Expr)>, body: Expr },
            Letrec { #[binds(bindings, body)] bindings: Vec<(Symbol, Expr)>, body: Expr },
            Do { #[binds(steps.2, body)] steps: Vec<(Symbol, Expr, Expr)>, body: Expr },
            Block { #[binds(later)] items: Vec<Expr> },
            Declare { #[binds(outside)] name: Symbol, value: Expr },
            Group { #[binds(functions, outside)] functions: Vec<Function> },
            Closure { #[uses] captures: Vec<Symbol>, #[sees_only(captures)] body: Expr },
            Loop { #[binds(body)] #[namespace(label)] label: Symbol, body: Expr },
            Break { #[uses] #[namespace(label)] label: Symbol },
        }
        struct Function { #[binds(outside)] name: Symbol, #[binds(body)] parameter: Symbol, body: Expr }
    }
}

mod unique {
    nanopass::language! {
        unique extends super::scoped;
        use nanopass::Name;
        Symbol => Name;
    }
}

use scoped::Expr;

const CASES: [(&str, &str); 13] = [
    ("(lambda [x] (list x y y z))", "y z"),
    ("(list (lambda [x] x) x)", "x"),
    ("(let [[x y] [y x]] (list x y))", "y x"),
    ("(let-star [[x y] [y x] [z z]] (list x y z))", "y z"),
    ("(letrec [[x y] [y x]] (list x z))", "z"),
    ("(do [[i j (list i j)] [j i k]] (list i j))", "j i k"),
    ("(block a (declare a a) a (block (declare b a) b) b)", "a b"),
    ("(block f (group (function f x (list g x)) (function g y (list f x))) g)", "f x"),
    ("(lambda [x y] (closure [x] (list x y)))", "y"),
    ("(closure [x] x)", "x"),
    ("(lambda [x] (set x (set y x)))", "y"),
    ("(loop x (list x (break x)))", "x"),
    ("(lambda [x] (lambda [x] x))", ""),
];

fn free(expr: &Expr) -> String {
    expr.free_variables().into_iter().map(Symbol::as_str).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_field_sees_what_the_grammar_says() {
    for (text, expected) in CASES {
        assert_eq!(free(&parse(text)), expected, "{text}");
        assert_eq!(verify_scopes(&parse::<Expr>(text)).is_ok(), expected.is_empty(), "{text}");
    }
}

#[test]
fn renaming_keeps_the_meaning_and_makes_names_unique() {
    for (text, expected) in CASES {
        let (original, mut renamed) = (parse::<Expr>(text), parse::<Expr>(text));
        renamed.rename_uniquely();
        assert!(renamed.equals_up_to_renaming(&original), "{text} became {renamed}");
        assert_eq!(
            (renamed.scopes().check_unique(), free(&renamed)),
            (Ok(()), expected.to_owned())
        );
    }
}

#[test]
fn renaming_can_change_the_type_of_the_names() {
    let text = "(lambda [x] (closure [x] (block (declare x x) x)))";
    let renamed: unique::Expr = parse::<Expr>(text).renamed().unwrap();
    let expected = "(lambda [a#1] (closure [a#1] (block (declare b#2 a#1) b#2)))";
    assert!(renamed.equals_up_to_renaming(&parse(expected)), "{renamed}");
    assert_eq!((verify_unique_names(&renamed), renamed.free_variables::<Name>()), (Ok(()), vec![]));
}

#[test]
fn equality_up_to_renaming_tells_bindings_apart() {
    let alike = |one, other| parse::<Expr>(one).equals_up_to_renaming(&parse(other));
    assert!(alike("(lambda [x y] (list x z))", "(lambda [y x] (list y z))"));
    assert!(!alike("(lambda [x y] x)", "(lambda [x y] y)"));
    assert!(!alike("(lambda [x] z)", "(lambda [z] z)"));
    assert!(!alike("(lambda [x] y)", "(lambda [x] z)"));
}

#[test]
fn a_verifier_says_what_is_wrong_and_where() {
    let complaint = |text: &str| {
        let error = verify_unique_names(&parse::<Expr>(text)).unwrap_err();
        format!("{}: {error}", &text[error.span().bytes()])
    };
    assert_eq!(complaint("(lambda [x] (list x y))"), "y: `y` is not in scope");
    assert_eq!(complaint("(lambda [x] (break x))"), "(break x): `x` is not in scope");
    assert_eq!(complaint("(lambda [x] (lambda [x] x))"), "(lambda [x] x): `x` is bound twice");
    assert_eq!(
        complaint("(list (declare x (list)))"),
        "(declare x (list)): `x` is declared outside a scope"
    );
    assert_eq!(
        complaint("(list (group (function f x f)))"),
        "(function f x f): `f` is declared outside a scope"
    );
}

#[test]
fn a_binding_knows_whether_it_is_read_or_assigned() {
    let expr: Expr =
        parse("(lambda [read written both idle] (list (set written read) (set both both)))");
    let scopes = expr.scopes();
    let facts: Vec<_> = scopes.bindings.iter().map(|it| (it.is_read, it.is_assigned)).collect();
    assert_eq!(facts, [(true, false), (false, true), (true, true), (false, false)]);
    assert_eq!(scopes.assigned::<Symbol, Vec<_>>(), ["written", "both"]);
    assert_eq!(scopes.bindings[0].owner(), Some(&expr));
}

#[test]
fn one_walk_gives_the_free_variables_of_nested_functions() {
    let inner = "(block (group (function g y (list z y x g))) g)";
    let expr: Expr =
        parse(&format!("(block (declare z z) (group (function f x (list w {inner}))))"));
    let free: HashMap<_, Vec<Symbol>> =
        expr.free_variables_by(|it: &scoped::Function| Some(it.name.as_str()));
    assert_eq!(
        (&free["f"][..], &free["g"][..]),
        (&["w", "z"].map(Symbol::new)[..], &["z", "x", "g"].map(Symbol::new)[..])
    );
}
