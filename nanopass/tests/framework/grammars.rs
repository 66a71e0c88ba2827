//! What a grammar can declare: terminals, spellings, inclusions and entries.

use crate::languages::parse;
use nanopass::{FileId, Ir, Node, Syntax, Term};
use std::collections::HashSet;

nanopass::keywords! {
    pub enum Operator { Add = "+", Not = "not" }
}

mod rich {
    nanopass::language! {
        rich;
        entry Expr;
        use super::Operator;
        use nanopass::Symbol;

        enum Atom {
            #[bare] Big { value: u64 },
            #[bare] Real { value: f64 },
            #[bare] Variable { name: Symbol },
        }
        enum Expr {
            ..Atom,
            #[bare] Operate { operator: Operator, operands: Vec<Atom> },
            #[bare] Apply { function: Expr, arguments: Vec<Expr> },
            #[spelling = "set!"] Set { name: Symbol, value: Expr },
            Not { operand: Expr },
            Sizes { byte: u8, #[labelled] length: usize, wide: i128, single: f32 },
        }
    }
}

use rich::{Atom, Expr};

#[track_caller]
fn reads_back(expr: Expr, text: &str) {
    assert_eq!(expr.to_string(), text);
    assert_eq!(parse::<Expr>(text), expr);
    assert_eq!(expr.size(), expr.to_term().size() + usize::from(text.starts_with("(+")));
}

#[test]
fn every_number_reads_back() {
    reads_back(Expr::big(u64::MAX), "18446744073709551615");
    let reals = [
        (1.0, "1.0"),
        (-0.0, "-0.0"),
        (1e300, "1e300"),
        (f64::NEG_INFINITY, "#-inf"),
        (f64::NAN, "#nan"),
    ];
    reals.into_iter().for_each(|(value, text)| reads_back(Expr::real(value), text));
    let error = Expr::parse("(sizes 256 0 0 0.0)", FileId(0)).unwrap_err();
    assert_eq!(error.message, "expected an unsigned 8-bit integer, but found `256`");
}

#[test]
fn a_label_is_printed_and_may_be_left_out() {
    let sizes = Expr::sizes(255, 7, i128::MIN, 0.1);
    reads_back(sizes.clone(), "(sizes 255 length: 7 -170141183460469231731687303715884105728 0.1)");
    let unlabelled = format!("{sizes:#}");
    assert!(unlabelled.starts_with("(sizes 255 7 -"), "{unlabelled}");
    assert_eq!(parse::<Expr>(&unlabelled), sizes);
}

#[test]
fn a_form_has_its_own_spelling_or_none() {
    let (one, f) = (|| Expr::big(1), |name: &str| Expr::variable(name.into()));
    reads_back(Expr::set("x".into(), one()), "(set! x 1)");
    reads_back(Expr::operate(Operator::Add, vec![Atom::big(1), Atom::real(2.5)]), "(+ 1 2.5)");
    reads_back(Expr::apply(Expr::not(one()), vec![one()]), "((not 1) 1)");
    assert_eq!(Expr::apply(f("f"), vec![one()]).to_string(), "(f 1)");
    assert_eq!(parse::<Expr>("(f)"), Expr::apply(f("f"), Vec::new()));
}

#[test]
fn a_bare_form_gets_its_name_where_it_would_be_misread() {
    for name in ["not", "+", "set!", "apply"] {
        reads_back(
            Expr::apply(Expr::variable(name.into()), Vec::new()),
            &format!("(apply {name})"),
        );
    }
    reads_back(Expr::operate(Operator::Not, vec![Atom::big(1)]), "(operate not 1)");
}

#[test]
fn an_included_node_converts_both_ways_with_its_span() {
    let atom = Atom::from_text(" 7", FileId(0)).unwrap();
    let expr = Expr::from(atom.clone());
    assert_eq!((&expr, expr.span), (&Expr::big(7), atom.span));
    assert_eq!(Atom::try_from(expr).map(|it| it.span), Ok(atom.span));
    assert_eq!(Atom::try_from(parse::<Expr>("(not 1)")), Err(parse("(not 1)")));
    assert_eq!(
        Expr::INFO.grammar.productions()[..2],
        ["Expr = Atom", "Expr = (operator:Operator operands:Atom...)"]
    );
}

#[test]
fn equal_nodes_hash_alike_whatever_their_spans() {
    let texts =
        ["(not #nan)", "  (not #nan)", "(not 0.0)", "(not -0.0)", "(f 1)", "(f  1)", "(f 1 1)"];
    assert_eq!(texts.map(parse::<Expr>).into_iter().collect::<HashSet<_>>().len(), 5);
}

#[test]
fn deep_text_never_overflows_the_caller_s_stack() {
    let attempt = |depth: usize| {
        let text = format!("{}1{}", "(not ".repeat(depth), ")".repeat(depth));
        let unclosed = Term::parse(&text[..text.len() - 1], FileId(0));
        assert!(unclosed.is_err());
        Expr::parse(&text, FileId(0)).map(|expr| expr.size()).map_err(|error| error.message)
    };
    for stack in [64 << 10, 256 << 10, 8 << 20] {
        let thread = std::thread::Builder::new().stack_size(stack).spawn(move || {
            let depths = std::iter::successors(Some(8), |depth| Some(depth + depth / 4));
            let results: Vec<_> = depths.take_while(|&depth| depth < 40_000).map(attempt).collect();
            (results[0].clone(), attempt(1_000_000))
        });
        let (shallow, deep) = thread.unwrap().join().unwrap();
        assert_eq!(shallow, Ok(9));
        assert!(deep.unwrap_err().starts_with("this is nested more than"));
    }
}
