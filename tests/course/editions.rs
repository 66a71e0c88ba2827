//! The spellings and rules of other years. `tests/cases/spl/editions` has more programs.

use super::output;
use crate::support::Folder;
use proptest::strategy::ValueTree;
use splc::Compiler;
use splc::check::{Text, Verdict};
use splc::generate::{Dialect, programs};
use splc_irs::spl::Ordering;
use splc_passes::{Options, Style};

#[test]
fn formatting_keeps_the_spelling_of_each_function() {
    let source = "(b,a)flip((a,b)p){return(p.snd,p.fst);}\n\
        [Int]two([Int]xs,Int n){return n:xs;}\nthree()::Int{return 3;}\nVoid main(){print(three());}";
    let expected = "(b, a) flip((a, b) p) {\n    return (p.snd, p.fst);\n}\n\n\
        [Int] two([Int] xs, Int n) {\n    return n : xs;\n}\n\n\
        three() :: Int {\n    return 3;\n}\n\nVoid main() {\n    print(three());\n}\n";
    for command in [&["fmt", "-"][..], &["fmt", "--types", "-"]] {
        assert_eq!(Folder::with(&[]).splc_with(command, source).stdout, expected);
    }
}

#[test]
fn myspl_has_no_polymorphic_recursion_and_says_so() {
    let source =
        "f(x, n) :: a Int -> Void { print(x); if (n > 0) f([x], n - 1); } main() { f(1, 2); }";
    assert_eq!(output(source, ""), "1[1][[1]]");
    let run = Folder::with(&[("a.spl", source)]).splc("check --lang myspl a.spl");
    assert!(run.status == 1 && run.stderr.contains("recursion is never polymorphic"), "{run:?}");
}

#[test]
fn the_lexical_order_is_that_of_a_dictionary() {
    let source = r#"all(a, b) { println((a < b, (a <= b, (a > b, a >= b)))); }
        main() {
            all("ab", "ac"); all([2], [1, 5]); all([1], [1, 2]); all("", "");
            all((1, True), (1, False)); all([("a", 2)], [("a", 2)]);
        }"#;
    let (less, same, more) = (
        "(True,(True,(False,False)))\n",
        "(False,(True,(False,True)))\n",
        "(False,(False,(True,True)))\n",
    );
    for flags in ["", "--style textbook", "--lang myspl"] {
        let found = output(source, &format!("--ordering lexical {flags}"));
        assert_eq!(found, [less, more, less, same, more, same].concat());
    }
    assert_eq!(output(r#"main() { print("ab" < "ac"); }"#, "--ordering positional"), "False");
}

#[test]
fn every_pass_keeps_the_lexical_order() {
    let mut options = Options::default();
    (options.ordering, options.style) = (Some(Ordering::Lexical), Style::Textbook);
    for seed in 100..115 {
        let program = programs(Dialect::Spl).numbered(seed).current();
        let verdict = program.check(&Compiler::new(program.language, options.clone()), Text::Trust);
        assert!(matches!(verdict, Verdict::Agreed(_)), "seed {seed}: {verdict}");
    }
}

#[test]
fn surprises_earn_one_warning_each() {
    for (source, warning) in [
        (r#"main() { print("ab" < "ac"); }"#, "`<` on lists holds only if"),
        (
            "max(a, b) { if (a > b) return a; return b; } f() { return max((1, 2), (3, 4)); }",
            "on tuples",
        ),
        ("f(x, x) { return x; }", "the parameter `x` is repeated"),
        ("var big = 2147483647 + 1 + 1;", "it wraps round to -2147483648"),
        ("f() { return [-(2 ^ 31)]; }", "this overflows 32 bits"),
        ("f(x) :: int -> int { return x; }", "did you mean `Int`?"),
        ("[bool] f([bool] xs) { return xs; }", "did you mean `Bool`?"),
    ] {
        let run = Folder::with(&[("a.spl", source)]).splc("check a.spl");
        assert_eq!((run.status, run.stderr.matches("warning:").count()), (0, 1), "{run:?}");
        assert!(run.stderr.contains(warning), "{}", run.stderr);
    }
    let innocent = "main() { print((-2147483647 - 1, ([1] == [2], 'a' < 'b'))); }";
    assert_eq!(output(innocent, ""), "(-2147483648,(False,True))");
}
