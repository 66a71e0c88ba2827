//! What the passes from `dynamic` to `core` save.

use super::read;
use nanopass::{Ir, with_deep_stack};
use splc::{Compiler, Language};
use splc_irs::dynamic::Program;
use splc_passes::Options;

/// The text of the program in `core`.
fn lowered(statements: &str) -> String {
    let compiler = Compiler::checker(Language::Spiral, Options::default());
    let program = read(&format!("(program (import std) {statements})"));
    with_deep_stack(|| compiler.compile(program, &mut ()).ok().unwrap().to_string())
}

#[test]
fn arithmetic_is_checked_only_where_an_operand_may_be_no_integer() {
    let sum = "(fun sum (n) (if (< n 1) 0 (+ n (sum (- n 1)))))";
    assert!(!lowered(&format!("{sum} (sum 10)")).contains("require"));
    assert!(lowered(&format!("{sum} (sum 10) (sum false)")).contains("expected a number"));
    assert!(lowered(&format!("{sum} (sum 10) (sum 0.5)")).contains("real-add"));
}

#[test]
fn a_test_spares_the_check_after_it() {
    let first = |body| lowered(&format!("(fun first (x) {body}) (first 1) (first (cons 1 2))"));
    assert!(first("(car x)").contains("expected a pair"));
    assert!(!first("(and (cons? x) (car x))").contains("expected a pair"));
}

#[test]
fn only_a_function_that_escapes_gets_a_closure() {
    let count =
        "(fun count (limit) (fun from (n) (if (< n limit) (from (+ n 1)) RESULT)) (from 0))";
    let giving = |result| lowered(&format!("{} (count 5)", count.replace("RESULT", result)));
    let allocations = |text: String| text.matches("allocate").count();
    assert_eq!(allocations(giving("n")), allocations(lowered("")));
    assert_eq!(allocations(giving("from")), allocations(lowered("")) + 1);
}

#[test]
fn the_verifier_names_what_is_wrong() {
    let complaint = |body: &str| {
        let program = Program::parse(&format!("(program [] [] {body})"), Default::default());
        program.unwrap().verify().unwrap_err().message
    };
    assert_eq!(complaint("(block (block (declare x#1 0)) x#1)"), "x#1 is not in scope");
    assert_eq!(complaint("(lambda [x#1 x#1] 0)"), "x#1 is bound twice");
    assert_eq!(complaint("(global g)"), "`g` is not defined");
    assert_eq!(complaint("(primitive pair-0 1 2)"), "`pair-0` cannot take 2 operands");
}
