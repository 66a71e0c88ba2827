//! Proves the built-in rules.
//!
//! Z3 is asked for 32-bit words on which the sides of a rule differ, and `unsat` says that there are
//! none. Where it gives up, or is not installed, the rule is tried on all narrow words instead. With
//! `SPLC_REQUIRE_Z3` set, its absence is a failure.

use super::equation::{EDGES, Equation, Side};
use super::node::Node;
use super::rules::EQUATIONS;
use egg::{ENodeOrVar, Id};
use splc_irs::{Binary, Unary};
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

/// The bits of a narrow word. Three variables have 2¹⁸ combinations, all of which are tried.
const NARROW: u32 = 6;

/// Z3 gives up after this much work. Unlike a time limit, that does not depend on the machine.
const RESOURCE_LIMIT: u64 = 20_000_000;

/// Our operators in SMT-LIB.
const OPERATORS: &str = "
(define-sort Word () (_ BitVec 32))
(define-fun truth ((holds Bool)) Word (ite holds #xffffffff #x00000000))
(define-fun word-neg ((a Word)) Word (bvneg a))
(define-fun word-not ((a Word)) Word (bvnot a))
(define-fun word-add ((a Word) (b Word)) Word (bvadd a b))
(define-fun word-sub ((a Word) (b Word)) Word (bvsub a b))
(define-fun word-mul ((a Word) (b Word)) Word (bvmul a b))
(define-fun word-div ((a Word) (b Word)) Word (bvsdiv a b))
(define-fun word-rem ((a Word) (b Word)) Word (bvsrem a b))
(define-fun word-and ((a Word) (b Word)) Word (bvand a b))
(define-fun word-or ((a Word) (b Word)) Word (bvor a b))
(define-fun word-xor ((a Word) (b Word)) Word (bvxor a b))
(define-fun word-shl ((a Word) (b Word)) Word (bvshl a (bvand b #x0000001f)))
(define-fun word-shr ((a Word) (b Word)) Word (bvashr a (bvand b #x0000001f)))
(define-fun word-eq ((a Word) (b Word)) Word (truth (= a b)))
(define-fun word-ne ((a Word) (b Word)) Word (truth (distinct a b)))
(define-fun word-lt ((a Word) (b Word)) Word (truth (bvslt a b)))
(define-fun word-le ((a Word) (b Word)) Word (truth (bvsle a b)))
(define-fun word-gt ((a Word) (b Word)) Word (truth (bvsgt a b)))
(define-fun word-ge ((a Word) (b Word)) Word (truth (bvsge a b)))
";

#[test]
fn every_rule_holds() {
    let answers = ask_z3(EQUATIONS.iter().map(search_for_difference));
    for (index, equation) in EQUATIONS.iter().enumerate() {
        let name = &equation.name;
        match answers.as_ref().map(|answers| &*answers[index]) {
            Some("unsat") => println!("{name}: proved"),
            Some("unknown") | None => {
                assert!(holds_for_narrow_words(equation), "`{name}` fails for narrow words");
                println!("{name}: holds for all words of {NARROW} bits");
            }
            Some(answer) => panic!("`{name}` is wrong: Z3 says {answer}"),
        }
        equation.try_on_edges().unwrap_or_else(|example| panic!("`{name}` is wrong: {example}"));
    }
}

#[test]
fn rules_that_ignore_wrapping_rounding_or_faults_are_refuted() {
    let wrong = [
        ("(add ?a 1)", "?a"),
        ("(lt (add ?a 1) ?b)", "(lt ?a (sub ?b 1))"),
        ("(div ?a 2)", "(shr ?a 1)"),
        ("(div (mul ?a 2) 2)", "?a"),
        ("(shr (shr ?a ?b) 1)", "(shr ?a (add ?b 1))"),
        ("(mul ?a 0)", "(mul (div 1 ?a) 0)"),
    ]
    .map(|(left, right)| Equation::parse(left, left, right).unwrap());
    for equation in &wrong {
        assert!(!holds_for_narrow_words(equation), "{}", equation.name);
    }
    if let Some(answers) = ask_z3(wrong.iter().map(search_for_difference)) {
        assert_eq!(answers, ["sat"; 6]);
    }
}

#[test]
fn z3_refutes_a_rule_that_fails_for_one_word_only() {
    let rare = Equation::parse("rare", "(eq (mul ?a 7) 1000)", "0").unwrap();
    assert!(rare.try_on_edges().is_ok());
    if let Some(answers) = ask_z3([search_for_difference(&rare)]) {
        assert_eq!(answers, ["sat"]);
    }
}

/// Otherwise the proofs would be about some other arithmetic.
#[test]
fn z3_computes_as_the_machine_does() {
    let mut claims = Vec::new();
    for left in EDGES {
        for &operator in Unary::ALL {
            let result = word(operator.apply(left));
            claims.push(format!("(= (word-{operator} {}) {result})", word(left)));
        }
        for (&operator, right) in Binary::ALL.iter().flat_map(|it| EDGES.map(|edge| (it, edge))) {
            let Some(result) = operator.apply(left, right).map(word) else { continue };
            claims.push(format!("(= (word-{operator} {} {}) {result})", word(left), word(right)));
        }
    }
    if let Some(answers) = ask_z3([format!("(assert (not (and {})))", claims.join("\n"))]) {
        assert_eq!(answers, ["unsat"]);
    }
}

/// Asserts that the left side has a value, and that the right side has none or another.
fn search_for_difference(equation: &Equation) -> String {
    let variables = equation.variables();
    let declarations: String =
        variables.iter().map(|variable| format!("(declare-const {variable} Word)")).collect();
    let [(left, left_has_value), (right, right_has_value)] = [&equation.left, &equation.right]
        .map(|side| (term(side, side.pattern.root()), has_value(side)));
    format!(
        "{declarations}
         (assert {left_has_value})
         (assert (not (and {right_has_value} (= {left} {right}))))"
    )
}

fn term(side: &Side, id: Id) -> String {
    match side.pattern[id] {
        ENodeOrVar::Var(variable) => variable.to_string(),
        ENodeOrVar::ENode(Node::Word(value)) => word(value),
        ENodeOrVar::ENode(Node::Unary(operator, operand)) => {
            format!("(word-{operator} {})", term(side, operand))
        }
        ENodeOrVar::ENode(Node::Binary(operator, [left, right])) => {
            format!("(word-{operator} {} {})", term(side, left), term(side, right))
        }
        ENodeOrVar::ENode(Node::Leaf(_)) => unreachable!("a rule has variables instead"),
    }
}

/// The condition that no divisor is zero.
fn has_value(side: &Side) -> String {
    let conditions = side.nodes().filter_map(|node| match *node {
        Node::Binary(operator, [_, divisor]) if operator.divides() => {
            Some(format!(" (distinct {} {})", term(side, divisor), word(0)))
        }
        _ => None,
    });
    format!("(and true{})", conditions.collect::<String>())
}

fn word(value: i32) -> String {
    format!("#x{value:08x}")
}

/// Whether the assertions of each query can hold: `sat`, `unsat` or `unknown`. Gives nothing if Z3 is
/// not installed.
fn ask_z3(queries: impl IntoIterator<Item = String>) -> Option<Vec<String>> {
    let limit = format!("(set-option :rlimit {RESOURCE_LIMIT})");
    let script = |query| format!("{limit}{OPERATORS}{query}\n(check-sat)(reset)\n");
    let scripts: Vec<String> = queries.into_iter().map(script).collect();
    let mut command = Command::new("z3");
    let mut z3 = match command.arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn() {
        Err(error)
            if error.kind() == ErrorKind::NotFound
                && std::env::var_os("SPLC_REQUIRE_Z3").is_none() =>
        {
            println!("z3 is not installed, so nothing is proved for 32-bit words");
            return None;
        }
        started => started.expect("z3 should be installed"),
    };
    z3.stdin.take().unwrap().write_all(scripts.concat().as_bytes()).unwrap();
    let output = String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap();
    let answers: Vec<String> = output.lines().map(String::from).collect();
    assert_eq!(answers.len(), scripts.len(), "{output}");
    Some(answers)
}

fn holds_for_narrow_words(equation: &Equation) -> bool {
    assert!(equation.variables().len() <= 3, "`{}` has too many variables", equation.name);
    let words: Vec<i32> = (-(1 << (NARROW - 1))..1 << (NARROW - 1)).collect();
    equation.try_on(&words, narrow_meaning).is_ok()
}

/// A narrow word is kept in a wide one, with copies of its sign bit above it.
fn narrow_meaning(node: &Node, child: &dyn Fn(Id) -> Option<i32>) -> Option<i32> {
    let wide = match *node {
        Node::Binary(shift @ (Binary::ShiftLeft | Binary::ShiftRight), [left, count]) => {
            shift.apply(child(left)?, child(count)?.rem_euclid(NARROW as i32))
        }
        _ => node.evaluate(child),
    };
    Some(wide? << (i32::BITS - NARROW) >> (i32::BITS - NARROW))
}
