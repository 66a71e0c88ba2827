//! Large programs work, and those beyond a limit are refused.

use super::{interpret, lower, sources_of};
use crate::support::Folder;
use nanopass::with_deep_stack;

fn printed(expression: &str) -> String {
    let outcome = interpret(&format!("(program (import std) (var x 0) (println {expression}))"));
    String::from_utf8(outcome.output).unwrap()
}

fn refusal(text: &str) -> String {
    with_deep_stack(|| lower(&mut sources_of(text)).unwrap_err().to_string())
}

#[test]
fn forms_nest_deep() {
    for (before, after) in [
        ("(+ 1 ", ")"),
        ("(let ((x (+ 1 ", "))) x)"),
        ("(cond (x (+ 1 ", ")))"),
        ("((lambda (x) (+ 1 ", ")) x)"),
    ] {
        let nested = format!("{}x{}", before.repeat(10_000), after.repeat(10_000));
        assert_eq!(printed(&nested), "10000\n", "{before}");
    }
}

#[test]
fn forms_may_be_long() {
    let long = |item: &str| item.repeat(100_000);
    assert_eq!(printed(&format!("(begin {} x)", long("(var x (+ x 1))"))), "100000\n");
    assert_eq!(printed(&format!("(cond {} (true 1))", long("(false 0)"))), "1\n");
    assert_eq!(printed(&format!("(or {} 1)", long("false "))), "1\n");
}

#[test]
fn what_is_beyond_a_limit_is_refused() {
    assert_eq!(refusal(&"(".repeat(250_000)), "this is nested too deeply");
    let chain = format!("(program (and {}))", "1 ".repeat(250_000));
    assert_eq!(refusal(&chain), "this chain is too long");
}

#[test]
fn inlining_functions_that_do_nothing_does_not_double_the_code() {
    let functions = (0..40).map(|n| format!("(fun f{} () (f{n}) (f{n}))", n + 1));
    let text = format!("(program (fun f0 () (begin)) {} (f40))", functions.collect::<String>());
    let run = Folder::with(&[("a.spiral", &text)]).splc("run a.spiral --max-steps 100");
    assert!(run.status == 0 || run.stderr.contains("--max-steps"), "{run:?}");
}
