//! Programs that are very deep or very long, and macros that never end.

use super::{compile_to, errors};
use crate::support::Folder;
use expect_test::expect;
use nanopass::{Ending, Input, with_deep_stack};

const DEEP: usize = 10_000;
const LONG: usize = 100_000;

/// What `text` prints once it has been lowered to `dynamic`.
fn output(text: &str) -> String {
    with_deep_stack(|| {
        let program = compile_to("lower-to-dynamic", text).0.unwrap();
        let outcome = program.run(&Input::with_budget(50_000_000)).unwrap();
        assert_eq!(outcome.ending, Ending::Finished);
        String::from_utf8(outcome.output).unwrap()
    })
}

fn nest(opening: &str, inside: &str, closing: &str) -> String {
    opening.repeat(DEEP) + inside + &closing.repeat(DEEP)
}

#[test]
fn deep_nesting_works() {
    let program = [
        "macro next(e) `1 + ::expr \\e\\`".to_owned(),
        format!("print({})", nest("(1 + ", "0", ")")),
        format!("print({})", nest("next(", "0", ")")),
        format!("print(let a = 0 in {})", nest("let a = a + 1 in ", "a", "")),
        format!("print({})", nest("if ([]) 0 else {", "10000", "}")),
        format!("print({})", nest("(fun(a) ", "10000", ")(1)")),
        format!("define a = 0; {} print(a)", nest("::lift define a = {", "0", "; a + 1}")),
    ];
    assert_eq!(output(&program.join("\n")), "10000\n".repeat(6));
}

#[test]
fn long_sequences_work() {
    let ones = |separator| vec!["1"; LONG].join(separator);
    let program = [
        "function length(l, n) if (l) length(tail(l), n + 1) else n".to_owned(),
        format!("print(length([{}] @ [], 0))", ones(";")),
        format!("print(tail({} :: 100000))", ones("::")),
        format!("print({{ {}; 100000 }})", ones(";")),
        ones("\n"),
    ];
    assert_eq!(output(&program.join("\n")), "100000\n".repeat(3));
}

#[test]
fn deeper_nesting_is_refused() {
    expect![[r#"
        1:50001: this is nested too deeply
    "#]]
    .assert_eq(&errors(&"[".repeat(250_000)));
    expect![[r#"
        1:400002: this is nested too deeply
    "#]]
    .assert_eq(&errors(&vec!["1"; 250_000].join("+")));
}

#[test]
fn a_macro_that_loops_is_stopped_once() {
    let text =
        "function spin() spin()\nmacro stuck() spin()\nmacro fine(e) e\nfine(stuck())\nstuck()";
    expect![[r#"
        4:6: the macro `stuck` runs without end (in this call)
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn a_macro_that_recurses_or_hoards_is_stopped() {
    expect![[r#"
        1:47: the macro `m` recurses without end (in this call)
    "#]]
    .assert_eq(&errors("function f(n) 1 + f(n) macro m() f(0) print(1+m())"));
    expect![[r#"
        1:49: the macro `m` runs out of memory (in this call)
    "#]]
    .assert_eq(&errors("function f(g) f(fun() g) macro m() f(0) print(1+m())"));
}

#[test]
fn a_macro_that_expands_ever_deeper_is_stopped() {
    let text = "define call = `again()`\nmacro again() call\nprint(again())";
    expect![[r#"
        3:7: the macro `again` expands without end (in this call)
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn a_macro_whose_tree_is_too_large_is_stopped() {
    let text = r"
function double(e, n) if (n == 0) e else double(`{ ::expr \e\; ::expr \e\ }`, n - 1)
macro huge() double(`1`, 60)
print(huge())";
    expect![[r#"
        4:7: the macro `huge` expands without end (in this call)
    "#]]
    .assert_eq(&errors(text));
}

#[test]
fn tail_calls_take_no_stack_and_other_calls_go_deep() {
    let tail_calls = "
        function even(n) if (n == 0) 't else odd(n - 1)
        function odd(n) if (n != 0) { n; let m = n - 1 in return even(m) }
        function spin(self, n) if (n == 0) 'done else self(self, n - 1)
        print([even(1000000); spin(spin, 1000000)])";
    let deep = "function sum(n) if (n == 0) 0 else n + sum(n - 1) print(sum(100000))";
    let folder = Folder::with(&[("tail.l0", tail_calls), ("deep.l0", deep)]);
    for level in ["-O0", "-O2"] {
        let run = |arguments| folder.splc(&format!("run --target ssm {level} {arguments}")).stdout;
        assert_eq!(run("--memory 100000 tail.l0"), "[t;done]\n");
        assert_eq!(run("deep.l0"), "705082704\n");
    }
}
