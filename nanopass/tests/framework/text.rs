//! Printing and parsing, and the grammar as data.

use crate::languages::{parse, resolved, surface};
use expect_test::expect;
use nanopass::{FileId, Ir, Name, Syntax, Term, TermKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn long_forms_break_into_indented_lines() {
    let sum = "(sum first_long_name second_long_name third_long_name (twice fourth_long_name))";
    let program: surface::Program = parse(&format!("(program [] (let [[x {sum}] [y 2]] {sum}))"));
    expect![[r#"
        (program []
          (let
            [[x (sum first_long_name second_long_name third_long_name (twice fourth_long_name))] [y 2]]
            (sum first_long_name second_long_name third_long_name (twice fourth_long_name))))"#]].assert_eq(&program.to_string());
}

#[test]
fn errors_are_located() {
    let complaint = |text: &str| {
        let error = surface::Program::parse(text, FileId(0)).unwrap_err();
        format!("{}: {error}\n", &text[error.span().bytes()])
    };
    let texts = [
        "(program [] (thrice 1))",
        "(program [] (twice))",
        "(program [] (twice 1 2))",
        "(program [] 4294967296)",
        "(program [] (let [[x]] 1))",
        "(program [] (stop 1 maybe))",
        "(program [(note \"\\q\" 'a')] 1)",
        "(program [(note \"\" 'ab')] 1)",
        "(program [] (1))",
        "(program [] 1",
        "(program [] 1) 2",
    ];
    expect![[r#"
        (thrice 1): expected a form of Expr (let, sum, twice, stop), but found `(thrice ...)`
        (twice): this form lacks its `operand`
        2: expected `)`, but found `2`
        4294967296: expected a form of Expr (let, sum, twice, stop), but found `4294967296`
        [x]: expected a list of 2 items, but found a list
        maybe: expected `true` or `false`, but found `maybe`
        \q: this is not a valid escape
        'ab': expected exactly one character
        (1): a form must start with its name
        (: this bracket is never closed
        2: expected the end of the text
    "#]]
    .assert_eq(&texts.map(complaint).concat());
}

#[test]
fn endless_nesting_is_refused() {
    let error =
        nanopass::with_deep_stack(|| Term::parse(&"[".repeat(1_000_000), FileId(0))).unwrap_err();
    assert_eq!(error.message, "this is nested more than 250000 deep");
}

#[test]
fn a_fresh_name_avoids_those_that_were_parsed() {
    let parsed = Name::from_term(&Term::parse("x#500", FileId(0)).unwrap()).unwrap();
    assert_eq!(
        (parsed.to_string(), Name::fresh("x").to_string()),
        ("x#500".into(), "x#501".into())
    );
}

#[test]
fn the_grammar_tells_what_changed() {
    let info = resolved::Program::INFO;
    let changes = info.grammar.changes_from(&info.parent.unwrap().grammar);
    expect![[r#"
        - Program = (program notes:[Note] body:Expr)
        - Note = (note text:String mark:char?)
        - Expr = name:Symbol
        - Expr = (let bindings:[[Symbol Expr]] body:Expr)
        + Program = (program body:Expr)
        + Expr = (let bindings:[[u32 Expr]] body:Expr)
        + Expr = (slot index:u32)"#]]
    .assert_eq(&changes.join("\n"));
}

fn any_term() -> impl Strategy<Value = Term> {
    let text = || prop_oneof![any::<String>(), "[-0-9a'#|\"\\\\; \n\0]{0,4}"];
    let atom = prop_oneof![
        any::<i64>().prop_map(TermKind::Integer),
        any::<char>().prop_map(TermKind::Character),
        text().prop_map(TermKind::Text),
        text().prop_map(|text| TermKind::Symbol(text.into())),
        text().prop_map(|text| TermKind::Name(Name::fresh(text))),
        Just(TermKind::Absent),
    ];
    atom.prop_map(Term::from).prop_recursive(4, 40, 5, move |inner| {
        (prop::option::of(text()), prop::collection::vec(inner, 0..5)).prop_map(|(head, items)| {
            match head {
                Some(head) => TermKind::Form(head.into(), items).into(),
                None => TermKind::List(items).into(),
            }
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_term_reads_back(term in any_term()) {
        prop_assert_eq!(Term::parse(&term.to_string(), FileId(0)), Ok(term));
    }
}
