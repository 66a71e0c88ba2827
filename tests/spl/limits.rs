//! Programs that are very deep or very long, and those that are too much so.

use nanopass::{Input, with_deep_stack};
use splc::Language;

const DEEP: usize = 10_000;
const LONG: usize = 100_000;

fn output(text: &str) -> String {
    with_deep_stack(|| {
        let program = super::lower(Language::Spl, text).0.unwrap();
        let outcome = splc_irs::middle::interpret(&program, &Input::with_budget(u64::MAX));
        String::from_utf8(outcome.output).unwrap()
    })
}

fn refusal(text: &str) -> String {
    with_deep_stack(|| super::lower(Language::Spl, text).0.unwrap_err().to_string())
}

fn nest(depth: usize, open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn deep_nesting_works() {
    let list = nest(DEEP, "[", "1", "]");
    assert_eq!(output(&format!("main() {{ print({list}); }}")), list);
    let calls = nest(DEEP, "f(", "[]", ")");
    assert_eq!(
        output(&format!("f(x) {{ return [x]; }} main() {{ print(isEmpty({calls})); }}")),
        "False"
    );
    assert_eq!(output(&format!("main() {}", nest(DEEP, "{ if (True) ", "print(1);", "}"))), "1");
}

#[test]
fn long_chains_work() {
    let chain = "x : ".repeat(LONG);
    assert_eq!(output(&format!("main() {{ var x = 'x'; print({chain}[]); }}")), "x".repeat(LONG));
    let arms = "if (False) print(0); else ".repeat(LONG);
    assert_eq!(output(&format!("main() {{ {arms} print(1); }}")), "1");
}

#[test]
fn deeper_nesting_is_refused() {
    for text in
        [nest(250_000, "(", "1", ")"), nest(250_000, "", "1", "+1"), nest(250_000, "-", "x", "")]
    {
        assert_eq!(refusal(&format!("main() {{ print({text}); }}")), "this is nested too deeply");
    }
}

#[test]
fn a_type_that_keeps_doubling_is_refused() {
    let doubling = |n| format!("f{}(x) {{ return (f{n}(x), f{n}(x)); }}", n + 1);
    let text = format!("f0(x) {{ return x; }} {}", (0..40).map(doubling).collect::<String>());
    assert_eq!(refusal(&text), "the types here grow too large");
}
