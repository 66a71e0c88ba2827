//! `build!`, `case!`, and closures that walk.

use crate::languages::surface::{self, Expr, ExprForm};
use nanopass::{FileId, Node, Symbol, build, case};

fn expr(text: &str) -> Expr {
    Expr::from_text(text, FileId(0)).unwrap()
}

#[test]
fn a_template_fills_every_shape() {
    let (x, several) = (Symbol::new("x"), [expr("(twice 1)"), expr("2")]);
    let built = build!(surface::Let(
        [("y", Sum([0, ..several, x]))],
        Stop { quietly: true, result: Some(Twice(x)) }
    ));
    assert_eq!(built, expr("(let [[y (sum 0 (twice 1) 2 x)]] (stop (twice x) true))"));
    assert_eq!(
        build!([surface::Note("a", None), Note("b", Some('!'))])[1].to_string(),
        "(note \"b\" '!')"
    );
}

fn tidy(expr: Expr) -> Expr {
    case!(match expr {
        surface::Sum([only]) | surface::Sum([only, 0]) => only,
        surface::Sum([Twice(first), middle @ .., last]) =>
            build!(surface::Sum([last, ..middle, first])),
        surface::Let { bindings: [(name, value)], body: Variable(used) } if name == used => value,
        surface::Stop(Some(inner @ Stop(None, _)), true) => inner,
        surface::Variable("zero") => Expr::number(0),
        surface::Twice(Number(value @ 1..=9)) => Expr::number(2 * value),
        _ => expr,
    })
}

#[test]
fn a_case_takes_apart_what_matches_and_leaves_the_rest_whole() {
    let changed = [
        ("(sum x)", "x"),
        ("(sum x 0)", "x"),
        ("(sum (twice a) b c d)", "(sum d b c a)"),
        ("(let [[x 1]] x)", "1"),
        ("(stop (stop #none false) true)", "(stop #none false)"),
        ("zero", "0"),
        ("(twice 4)", "8"),
    ];
    changed.into_iter().for_each(|(before, after)| assert_eq!(tidy(expr(before)), expr(after)));
    let kept = [
        "(sum x 1)",
        "(sum)",
        "(let [[x 1]] y)",
        "(stop (stop 1 false) true)",
        "one",
        "(twice 10)",
    ];
    kept.into_iter().for_each(|text| assert_eq!(tidy(expr(text)), expr(text)));
}

#[test]
fn a_case_on_a_reference_gives_references() {
    let sum = expr("(sum 1 (twice x) 3)");
    let found: Option<(&Expr, &Symbol, &[Expr])> = case!(match &sum {
        surface::Sum([_, whole @ Twice(Variable(name)), rest @ ..]) => Some((whole, name, rest)),
        _ => None,
    });
    assert_eq!(found, Some((&expr("(twice x)"), &Symbol::new("x"), &[expr("3")][..])));
}

#[test]
fn a_walk_can_skip_children_and_a_rewrite_keeps_spans() {
    let text = "(sum 1 (twice 2) (sum 3))";
    let (mut tree, mut seen) = (expr(text), Vec::new());
    tree.walk(|each: &Expr| {
        seen.push(each.to_string());
        !matches!(*each.form, ExprForm::Twice { .. })
    });
    assert_eq!(seen, [text, "1", "(twice 2)", "(sum 3)", "3"]);

    let error =
        tree.check_each(|each: &Expr| if *each == expr("2") { Err("two".into()) } else { Ok(()) });
    assert_eq!(error.map_err(|it| (it.span().bytes(), it.message)), Err((14..15, "two".into())));

    tree.rewrite(|each: &mut Expr| *each = tidy(each.clone()));
    assert_eq!(tree, expr("(sum 1 4 3)"));
    let sources = tree.fold(String::new(), |all, each: &Expr| all + &text[each.span.bytes()] + ";");
    assert_eq!(sources, format!("{text};1;(twice 2);3;"));
}
