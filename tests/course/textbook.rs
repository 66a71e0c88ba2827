//! `--style textbook`. The programs in `tests/cases` also run in that style.

use crate::support::Folder;
use proptest::strategy::ValueTree;
use splc::check::{Text, Verdict};
use splc::generate::{Dialect, programs};
use splc::{Compiler, Language, Sources};
use splc_passes::ssm::is_too_large;
use splc_passes::textbook::{DebugInfo, Place, Variable, compile_for_debugging, type_in_source};
use splc_passes::{Options, Style};

const MANUAL: &str = include_str!("../../docs/textbook.md");

fn options(memory: u32) -> Options {
    let mut options = Options::default();
    (options.style, options.memory) = (Style::Textbook, memory);
    options
}

/// The first block of the manual in this language.
fn in_manual(language: &str) -> &'static str {
    let (_, rest) = MANUAL.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
fn summing_a_list_is_short_and_is_what_the_manual_shows() {
    let folder = Folder::with(&[("sum.spl", in_manual("spl"))]);
    assert_eq!(folder.splc("--style textbook sum.spl").status, 0);
    let code = folder.read("sum.ssm");
    assert!(code.lines().count() < 150 && code.contains(in_manual("ssm")), "{code}");
    assert_eq!(folder.splc("run sum.ssm").stdout, "6");
}

#[test]
fn every_pass_keeps_the_meaning_of_generated_programs() {
    for (dialect, count) in [(Dialect::Spl, 30), (Dialect::AndSpl, 15), (Dialect::Splb, 15)] {
        let mut agreed = 0;
        for seed in 0..count {
            let program = programs(dialect).numbered(seed).current();
            let memory = if seed % 2 == 0 { Options::PLENTY_OF_MEMORY } else { 30_000 };
            let text = if seed % 7 == 0 { Text::RoundTrip } else { Text::Trust };
            match program.check(&Compiler::new(program.language, options(memory)), text) {
                Verdict::Agreed(_) => agreed += 1,
                Verdict::Inconclusive(..) => {}
                Verdict::Rejected(errors) if is_too_large(&errors) => {}
                verdict => panic!("{dialect:?} {seed}: {verdict}"),
            }
        }
        assert!(agreed >= count * 4 / 5, "only {agreed} programs in {dialect:?} came to their end");
    }
}

#[test]
fn the_stack_and_the_heap_never_meet_in_silence() {
    for (source, fault) in [
        ("f(xs) { return 1 + f(xs); } main() { print(f([1])); }", "stack overflow"),
        ("f(n) { return 1 + f(n); } main() { print(f(1)); }", "stack overflow"),
        ("main() { var xs = []; while (True) xs = 1 : xs; }", "out of memory"),
    ] {
        let run =
            Folder::with(&[("a.spl", source)]).splc("run a.spl --style textbook --memory 5000");
        assert!(run.status == 3 && run.stderr.contains(fault), "{run:?}");
    }
}

#[test]
fn pointers_are_the_same_in_both_styles() {
    let source = "main() { Int x = 1; var xs = 5 : []; Int* p = &xs.hd; *p = 6; print((&x, xs)); }";
    let folder = Folder::with(&[("a.spl", source)]);
    for memory in ["", "--memory 5000"] {
        let run = |style| folder.splc(&format!("run a.spl --lang andspl {memory} --style {style}"));
        assert!(run("textbook").stdout.ends_with(",[6,])"));
        assert_eq!(run("textbook").stdout, run("optimised").stdout);
    }
}

#[test]
fn the_style_is_refused_where_it_has_no_meaning() {
    let run = Folder::with(&[("a.l0", "print(1)")]).splc("run a.l0 --style textbook");
    assert!(run.status == 2 && run.stderr.contains("SPL family"), "{run:?}");
}

#[test]
fn a_wrong_frame_is_caught_by_the_verifier() {
    let folder = Folder::with(&[("a.spl", in_manual("spl"))]);
    let dump = folder.splc("a.spl --style textbook --dump-after lay-out-frames").stdout;
    folder.write("a.ir", dump.replace(" -2)", " -3)"));
    let run = folder.splc("opt a.ir");
    assert!(run.status == 1 && run.stderr.contains("must be at -2"), "{run:?}");
}

fn debug_info(language: Language, text: &str) -> DebugInfo {
    let mut sources = Sources::default();
    let source = splc::read(language, sources.add("a.spl", text), &mut sources).unwrap();
    let compiler = Compiler::new(language, options(Options::PLENTY_OF_MEMORY));
    compile_for_debugging(&compiler.pipeline, &compiler.context, source).unwrap().1
}

/// The parameters and locals of the function `f`.
fn variables(info: &DebugInfo) -> Vec<(&str, String, Place)> {
    let routine = info.routines.iter().find(|routine| routine.name == "f").unwrap();
    assert_eq!(info.routine_at(routine.body).unwrap().name, "f");
    let describe = |it: &Variable| (it.name.as_str(), type_in_source(&it.type_), it.place);
    routine.parameters.iter().chain(&routine.locals).map(describe).collect()
}

#[test]
fn a_debugger_is_told_the_type_and_place_of_each_variable() {
    let source = "var g = 'a'; f(x, n) { var p = (n + 1, x); print(p); } main() { f(g, 1); }";
    let info = debug_info(Language::Spl, source);
    let expected = [
        ("x", "a".into(), Place::Frame(-3)),
        ("n", "Int".into(), Place::Frame(-2)),
        ("p", "(Int, a)".into(), Place::Frame(1)),
    ];
    assert_eq!(variables(&info), expected);
    assert_eq!(type_in_source(&info.globals[0].type_), "Char");

    let source = "f(n) :: Int -> Int { Int m = 2; return *&n + *&m; } main() { f(1); }";
    let expected =
        [("n", "Int".into(), Place::Indirect(1)), ("m", "Int".into(), Place::Indirect(2))];
    assert_eq!(variables(&debug_info(Language::AndSpl, source)), expected);
}
