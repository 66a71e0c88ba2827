//! Each verdict of `splc::check`, on passes that swap one small SSA program for another.

use nanopass::{AnyIr, Diagnostic, FileId, Input, IrKind, Pass, Pipeline, Span};
use splc::Compiler;
use splc::check::{Doubt, Problem, Text, Verdict, check};
use splc_irs::ssa;
use splc_passes::Options;

const SSA: IrKind = IrKind::of::<ssa::Program>();

const PRINTS_ONE: &str = "b0: print-int 1 \n return 0";
const PRINTS_A_SUM: &str = "b0: %0 = add 0, 1 \n print-int %0 \n return 0";
const PRINTS_TWO: &str = "b0: print-int 2 \n return 0";
const FAULTS: &str = "b0: print-int 1 \n (require \"no\") 0 \n return 0";
const LOOPS: &str = "b0: print-int 1 \n jump b1 \n b1: jump b1";
const RECURSES: &str = "b0: %0 = call @$start \n return %0";
const COUNTS_LONG: &str = "b0: print-int 1 \n jump b1(20000)
    b1(%0): %1 = sub %0, 1 \n branch %1, b1(%1), b2 \n b2: return 0";

fn program(blocks: &str) -> AnyIr {
    let statics = ssa::Program::default().statics;
    let text = format!("{statics}\nuser function $start {{\n{}\n}}", blocks.replace(": ", ":\n"));
    SSA.parse(&text, FileId(0)).unwrap()
}

fn gives(name: &str, blocks: &'static str) -> Pass {
    Pass::new(name, "", (SSA, SSA), move |_, _| Ok(program(blocks)))
}

fn verdict(first: &str, passes: impl IntoIterator<Item = Pass>) -> Verdict {
    let compiler = Compiler::of(Pipeline::new(passes), Options::default());
    check(&compiler, program(first), &Input::with_budget(1_000_000), Text::RoundTrip)
}

#[test]
fn only_changed_programs_are_run() {
    let verdict = verdict(PRINTS_A_SUM, [gives("fold", PRINTS_ONE), gives("idle", PRINTS_ONE)]);
    assert_eq!(verdict.to_string(), "all 2 passes agree, in 2 runs: the program finishes");
}

#[test]
fn the_first_pass_that_differs_is_named() {
    let passes = [gives("fold", PRINTS_ONE), gives("wrong", PRINTS_TWO), gives("also", FAULTS)];
    let verdict = verdict(PRINTS_A_SUM, passes);
    let finding = verdict.finding().unwrap();
    assert_eq!(finding.position, 1);
    expect_test::expect![[r#"
        the pass `wrong` changes what the program does
        before, it prints "1" and finishes
        after,  it prints "2" and finishes"#]]
    .assert_eq(&finding.to_string());
    assert!(finding.change().contains("\n-    print-int 1\n+    print-int 2\n"));
}

#[test]
fn a_lost_fault_is_a_difference() {
    let verdict = verdict(FAULTS, [gives("wrong", PRINTS_ONE)]);
    assert!(matches!(verdict.finding().unwrap().problem, Problem::Differs { .. }));
}

#[test]
fn a_pass_that_makes_a_quick_program_endless_is_caught() {
    for endless in [LOOPS, RECURSES] {
        let verdict = verdict(PRINTS_ONE, [gives("wrong", endless)]);
        assert!(matches!(verdict.finding().unwrap().problem, Problem::Endless { .. }));
    }
}

#[test]
fn a_slow_program_that_is_cut_short_is_inconclusive() {
    let verdict = verdict(COUNTS_LONG, [gives("slower", LOOPS), gives("faster", PRINTS_ONE)]);
    let Verdict::Inconclusive(_, Doubt::CutShort { pass, .. }) = verdict else {
        panic!("{verdict}")
    };
    assert_eq!(pass.as_deref(), Some("slower"));
}

#[test]
fn runs_that_are_cut_short_must_agree_as_far_as_they_get() {
    let verdict = verdict(COUNTS_LONG, [gives("slower", LOOPS), gives("wrong", PRINTS_TWO)]);
    let finding = verdict.finding().unwrap();
    assert_eq!((&*finding.pass, &finding.also_suspect[..]), ("wrong", &["slower".to_owned()][..]));
}

#[test]
fn ill_formed_ir_is_caught_before_it_is_run() {
    let drops_the_sum = Pass::new("wrong", "", (SSA, SSA), |program, _| {
        let mut program: ssa::Program = program.downcast()?;
        let function = &mut program.functions[0];
        function.blocks[function.entry].instructions.remove(0);
        Ok(AnyIr::new(program))
    });
    let verdict = verdict(PRINTS_A_SUM, [drops_the_sum]);
    assert!(matches!(verdict.finding().unwrap().problem, Problem::IllFormed(_)));
}

#[test]
fn a_panic_blames_the_pass_and_an_error_blames_the_program() {
    let panics = Pass::new("wrong", "", (SSA, SSA), |_, _| panic!("oh dear"));
    assert_eq!(verdict(PRINTS_ONE, [panics]).to_string(), "the pass `wrong` panicked: oh dear");
    let rejects =
        Pass::new("fussy", "", (SSA, SSA), |_, _| Err(Diagnostic::error(Span::NONE, "no").into()));
    assert!(matches!(verdict(PRINTS_ONE, [rejects]), Verdict::Rejected(_)));
}
