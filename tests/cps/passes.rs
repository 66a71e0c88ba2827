//! Single passes and the verifier, on Spine that is written by hand.

use nanopass::{AnyIr, FileId, Ir, Node, Pipeline};
use splc::Compiler;
use splc_irs::cps::spine::Program;
use splc_passes::{Level, Options, cps};

/// A program whose `$start` has this body and the return continuation `r#0`.
fn program(body: &str, others: &str) -> Program {
    let text =
        format!("(program (statics [] [] [] []) (function $start user r#0 [] {body}) {others})");
    Program::parse(&text, FileId(0)).unwrap()
}

fn turns(pass: &str, before: Program, expected: Program) {
    before.verify().unwrap();
    let pass = cps::pipeline(Level::O2).into_iter().find(|each| each.name() == pass);
    let compiler = Compiler::of(Pipeline::new(pass), Options::default());
    let after: Program = compiler.compile(AnyIr::new(before), &mut ()).unwrap().downcast().unwrap();
    assert!(after.equals_up_to_renaming(&expected), "{after}");
}

#[test]
fn each_shrinking_reduction_applies() {
    for (before, after) in [
        ("(let [(binding x#1 add 1 2)] (cont r#0 5))", "(cont r#0 5)"),
        (
            "(let [(binding x#1 read-int)] (cont r#0 5))",
            "(let [(binding #none read-int)] (cont r#0 5))",
        ),
        ("(letcont [(continuation k#1 [] (cont k#1))] (cont r#0 5))", "(cont r#0 5)"),
        ("(letcont [(continuation k#1 [x#2 y#3] (cont r#0 y#3))] (cont k#1 4 5))", "(cont r#0 5)"),
        (
            "(letcont [(continuation k#1 [x#2] (cont r#0 x#2))] (call $start k#1))",
            "(call $start r#0)",
        ),
        ("(letfun f#1 k#2 [] [x#3] (cont k#2 x#3) (apply f#1 r#0 5))", "(cont r#0 5)"),
        (
            "(letcont [(continuation a#1 [] (cont r#0 4)) (continuation b#2 [] (cont r#0 5))] (branch 0 a#1 b#2))",
            "(cont r#0 5)",
        ),
    ] {
        turns("shrink-terms", program(before, ""), program(after, ""));
    }
}

#[test]
fn functions_that_call_each_other_by_tail_become_one_loop() {
    let functions = "(function even user e#1 [n#2] (call odd e#1 n#2)) (function odd user o#3 [m#4] (call even o#3 m#4))";
    let after = "(letcont [(continuation even#1 [n#2] (letcont [(continuation odd#3 [m#4] (cont even#1 m#4))] (cont odd#3 n#2)))] (cont even#1 7))";
    turns("contify-functions", program("(call even r#0 7)", functions), program(after, ""));
}

#[test]
fn a_function_with_two_continuations_stays() {
    let functions = "(function f user k#1 [n#2] (call f k#1 n#2))";
    let body = "(letcont [(continuation next#3 [x#4] (call f r#0 x#4))] (call f next#3 1))";
    turns("contify-functions", program(body, functions), program(body, functions));
}

#[test]
fn continuations_are_second_class_and_have_an_arity() {
    for (body, complaint) in [
        ("(cont r#0 r#0)", "not in scope"),
        ("(letfun f#1 k#2 [] [] (cont r#0 1) (cont r#0 f#1))", "not in scope"),
        (
            "(let [(binding x#1 read-int)] (letfun f#2 k#3 [] [] (cont k#3 x#1) (cont r#0 f#2)))",
            "not in scope",
        ),
        ("(cont r#0)", "takes 1 values, but gets 0"),
        ("(branch 1 r#0 r#0)", "takes 1 values, but gets 0"),
        ("(call $start r#0 1)", "takes 0 arguments"),
    ] {
        let message = program(body, "").verify().unwrap_err().message;
        assert!(message.contains(complaint), "{body}: {message}");
    }
}
