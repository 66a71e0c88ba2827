//! The reducer, on faulty passes and on plain text.

use super::faulty_passes::{compiler_with, copy_phis_in_sequence, on_ssa, shift_for_division};
use expect_test::expect;
use nanopass::{Diagnostic, IrKind, Pass, Section};
use splc::Language;
use splc::check::{Text, reduce, reduce_finding};
use splc::generate::Program;
use splc_irs::ssa;

const STATISTICS: &str = r#"// Prints some figures about a list. /* { */
var scale = readInt();

sum(xs) :: [Int] -> Int {
    var total = 0;
    while (!isEmpty(xs)) { total = total + xs.hd; xs = xs.tl; }
    return total;
}

/* The half of `value`, once it is scaled. */
half(label, value, verbose) :: [Char] Int Bool -> Int {
    if (verbose) { print(label); print(": (// "); }
    return (value * scale + 2) / 2;
}

alternate(n) {
    var a = 0; var b = 1;
    while (n > 0) { var old = a; a = b; b = old; n = n - 1; }
    return a * 10 + b;
}

gcd(a, b) { if (b == 0) return a; else return gcd(b, a % b); }

main() {
    var figures = [3, -8, 4, -6];
    println(("sum", sum(figures)));
    if (sum(figures) < 100) {
        println(half("half", sum(figures), True));
    } else {
        println("too much");
    }
    println(alternate(scale + 8) : gcd(scale * 4, 18) : figures);
}
"#;

fn reduced(faulty: Pass) -> String {
    let mut compiler = compiler_with(&faulty);
    let verdict = Program::new(Language::Spl, STATISTICS).check(&compiler, Text::Trust);
    let read = |text: &str| Program::new(Language::Spl, text).read().ok();
    let finding = verdict.finding().unwrap();
    let text = reduce_finding(&mut compiler, STATISTICS, read, &Program::input(), finding);
    let verdict = Program::new(Language::Spl, &text).check(&compiler, Text::Trust);
    assert_eq!(verdict.finding().unwrap().pass, faulty.name());
    text
}

#[test]
fn a_wrong_division_reduces_to_the_division() {
    let text = reduced(on_ssa("shift-for-division", shift_for_division));
    assert!(text.lines().count() <= 6 && text.len() < 80 && text.contains("/ 2"), "{text}");
}

#[test]
fn wrong_copies_reduce_to_one_loop() {
    let text = reduced(on_ssa("copy-phis-in-sequence", copy_phis_in_sequence));
    assert!(text.lines().count() <= 15, "{text}");
}

#[test]
fn a_program_that_ends_reduces_to_one_that_ends() {
    let ssa = IrKind::of::<ssa::Program>();
    let hates_loops = Pass::new("hate-loops", "", (ssa, ssa), |program, _| {
        let has_loop = |function: &Section| {
            let mut blocks = function.graph.iter().enumerate();
            blocks.any(|(at, block)| block.successors.iter().any(|&next| next <= at))
        };
        match program.outline().iter().any(|it| it.is_library == Some(false) && has_loop(it)) {
            true => Err(Diagnostic::bug("found a loop").into()),
            false => Ok(program),
        }
    });
    let mut compiler = compiler_with(&hates_loops);
    let source = "main() { var n = 3; while (n > 0) { print(n); n = n - 1; } }";
    let verdict = Program::new(Language::Spl, source).check(&compiler, Text::Trust);
    let read = |text: &str| Program::new(Language::Spl, text).read().ok();
    let input = Program::input();
    let text = reduce_finding(&mut compiler, source, read, &input, verdict.finding().unwrap());
    assert!(text.contains("while") && !text.contains("print"), "{text}");

    let sound = splc::Compiler::new(Language::Spl, Default::default());
    let verdict = Program::new(Language::Spl, &text).check(&sound, Text::Trust);
    assert!(verdict.to_string().ends_with("the program finishes"), "{verdict}\n{text}");
}

#[test]
fn calls_and_variables_are_inlined() {
    let source = "f(a, b) { return b * 7; } main() { var x = 5; var y = f(1, x); show(y); }";
    let is_interesting = |text: &str| {
        let program = Program::new(Language::Spl, text.replace("show", "print"));
        let compiler = splc::Compiler::checker(Language::Spl, Default::default());
        let core = program.read().ok().and_then(|it| compiler.compile(it, &mut ()).ok());
        let outcome =
            core.and_then(|core| splc::execute(&core, &nanopass::Input::with_budget(1000)));
        outcome.is_some_and(|outcome| outcome.output == b"35")
    };
    expect![[r#"
        main() {
            show(5 * 7);
        }
    "#]]
    .assert_eq(&reduce(source, is_interesting));
}

#[test]
fn s_expressions_reduce_too() {
    let source =
        "(program\n  ; a (comment\n  (fun f (x) (+ x 1))\n  (var y (f (needle 2 \"a)\"))))";
    let text = reduce(source, |text| text.starts_with("(program") && text.contains("(needle"));
    assert_eq!(text.split_whitespace().collect::<String>(), "(program(needle))");
}

#[test]
fn any_text_can_be_reduced() {
    for source in [
        "",
        "x )(",
        "{ x ( } ]",
        "\"x",
        "'",
        "x f(,) { } f(",
        "é x = ; /*",
        "f(a) { return } f() x",
    ] {
        assert_eq!(reduce(source, |_| false), source);
        if source.contains('x') {
            assert_eq!(reduce(source, |text| text.contains('x')), "x\n");
        }
    }
}
