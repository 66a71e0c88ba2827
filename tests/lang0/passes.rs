//! What the passes make of a program, beyond keeping its meaning, and what the verifiers refuse.

use super::compile_to;
use crate::support::Folder;
use expect_test::expect;
use nanopass::{FileId, Ir};
use splc_irs::lang0::guarded::Program;

/// The text of the program after a pass, without the numbers of its variables.
fn after(pass: &str, text: &str) -> String {
    let dump = compile_to(pass, text).0.unwrap().to_string();
    let pieces = dump.split('#').map(|piece| piece.trim_start_matches(char::is_numeric));
    pieces.collect()
}

#[test]
fn a_dump_shows_the_expansion() {
    let text = "macro twice(e) `{ ::expr \\e\\; ::expr \\e\\ }`\ntwice(print(1 + 2))";
    let run = Folder::with(&[("a.l0", text)]).splc("check a.l0 --dump-after=expand-macros");
    let call = "(call print (operate binopadd 1 2))";
    assert!(run.stdout.contains(&format!("(evaluate (block {call} {call}))")), "{run:?}");
}

#[test]
fn functions_stay_functions_and_builtins_become_primitives_or_go() {
    let text = "define f = fun(l) if (l != []) head(l) + f(tail(l)) else 0; f([mkref])";
    expect![[r#"
        (program []
          [(function f user [l]
             (if
               (primitive identical (primitive identical l (boolean false)) (boolean false))
               (primitive wide-add (primitive pair-0 l) (call (global f) (primitive pair-1 l)))
               0))
           (function $mkref library [value] (primitive make-ref value 0))]
          (block (call (global f) (primitive make-pair (global $mkref) (boolean false)))))"#]]
    .assert_eq(&after("lower-to-dynamic", text));
}

#[test]
fn only_a_read_that_may_be_early_is_guarded() {
    let text = "
        function early() a
        function late() a + b
        if ([]) early()
        define a = 1
        define b = a
        late()";
    expect![[r#"
        (program
          (define a$ready (nil))
          (function early [] (if a$ready a (primitive fail "`a` is read before its definition has run")))
          (function late [] (primitive wide-add a b))
          (evaluate (if (nil) (call early) (nil)))
          (define a 1)
          (assign a$ready (quote t))
          (define b a)
          (evaluate (call late)))"#]].assert_eq(&after("guard-early-reads", text));
}

#[test]
fn ill_formed_programs_are_refused() {
    let complaint = |statements: &str| {
        let program = Program::parse(&format!("(program {statements})"), FileId(0)).unwrap();
        program.verify().unwrap_err().message
    };
    assert_eq!(complaint("(define a 1) (function a [] 2)"), "`a` is defined twice");
    assert_eq!(complaint("(assign a 1)"), "`a` is not defined");
    assert_eq!(complaint("(function f [x#1] (lambda [x#1] 1))"), "x#1 is bound twice");
    assert_eq!(complaint("(evaluate (block (block (declare x#1 1)) x#1))"), "x#1 is not in scope");
    assert_eq!(complaint("(evaluate (declare x#1 1))"), "x#1 is declared outside a scope");
    assert_eq!(complaint("(evaluate (primitive pair-0 1 2))"), "`pair-0` cannot take 2 operands");
}
