use super::super::lexer::Lexer;
use super::*;
use crate::generate::spiral_programs;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

fn formatted(text: &str) -> String {
    format(text, FileId(0)).unwrap()
}

/// The text of every token and comment. A program's meaning depends on nothing else.
fn tokens(text: &str) -> Vec<&str> {
    Lexer::new(text, FileId(0)).map(|token| text[token.span.bytes()].trim_end()).collect()
}

fn assert_faithful_and_settled(text: &str) {
    let once = formatted(text);
    assert_eq!(tokens(&once), tokens(text));
    assert_eq!(formatted(&once), once);
}

#[test]
fn any_layout_keeps_its_tokens_and_settles_at_once() {
    const GAPS: &[&str] =
        &[" ", " ", " ", "\t", "\n", "\n\n\n", "; (a \n", "\n\n;; \"b\n\n", ";\n;\n"];
    let seeded = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let config = Config { cases: 60, failure_persistence: None, ..Config::default() };
    let inputs = (spiral_programs(), vec(select(GAPS), 1..40).no_shrink());
    let result = TestRunner::new_with_rng(config, seeded).run(&inputs, |(program, gaps)| {
        let spaced = gaps.iter().cycle().zip(tokens(&program.text).into_iter().chain([""]));
        assert_faithful_and_settled(
            &spaced.flat_map(|(gap, token)| [gap, token]).collect::<String>(),
        );
        Ok(())
    });
    result.unwrap();
}

#[test]
fn the_library_keeps_its_tokens_and_settles_at_once() {
    let modules = crate::driver::stdlib::files().filter(|(name, _)| name.ends_with(".spiral"));
    assert!(modules.map(|(_, text)| assert_faithful_and_settled(text)).count() > 20);
}

#[test]
fn statements_get_lines_and_comments_keep_theirs() {
    let text = "; top\n(program(import std)  ; all of it\n\n\n(fun f(x)(println\"a\n b\")x)\
                (test \"t\"(lambda(t)1 2\n;last\n)))";
    let expected = "\
; top
(program
  (import std) ; all of it

  (fun f (x)
    (println \"a\n b\")
    x)
  (test \"t\" (lambda (t)
    1
    2
    ;last
  )))
";
    assert_eq!(formatted(text), expected);
}

#[test]
fn text_that_would_be_lost_is_refused() {
    for text in ["", "(program", "(program) x", "x y", "(program #t)", "(program)'\\"] {
        assert!(format(text, FileId(0)).is_err_and(|errors| !errors.0.is_empty()), "{text}");
    }
}
