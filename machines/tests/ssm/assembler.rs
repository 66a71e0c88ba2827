//! The assembler's corner cases, errors and warnings.

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use splc_machines::ssm::{assemble, java_report};

use super::image;

/// Shows the errors or warnings with their lines and the text they point at.
fn check(source: &str, expected: Expect) {
    let problems: Vec<_> = match assemble(source) {
        Ok(image) => {
            image.warnings().iter().map(|it| (it.line, it.span.clone(), it.to_string())).collect()
        }
        Err(errors) => errors.iter().map(|it| (it.line, it.span.clone(), it.to_string())).collect(),
    };
    let lines = problems
        .into_iter()
        .map(|(line, span, message)| format!("{line} [{}] {message}\n", &source[span]));
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn operands_are_read_as_the_java_assembler_reads_them() {
    let operands = [
        ("010", 10),
        ("-", 0),
        ("0x", 0),
        ("-0x10", -16),
        ("4294967297", 1),
        ("-2147483648", i32::MIN),
        ("RR", 4),
        ("R3", 3),
        (r#""\061""#, 1),
        ("\"12", 12),
        ("7//8", 7),
        ("\u{1}\u{c}3", 3),
    ];
    for (text, value) in operands {
        assert_eq!(image(&format!("ldc {text}")).code(), [132, value, 116], "{text}");
    }
}

#[test]
fn labels_are_relative_only_after_branches() {
    assert_eq!(image("nop | x: bra x | ldc x | bsr 5").code(), [164, 104, -2, 132, 1, 112, 5, 116]);
}

#[test]
fn the_image_knows_its_source() {
    let image = assemble("; memory 70000\r\nldc 1");
    assert_eq!(image.unwrap().requested_memory(), Some(70_000));

    let image = assemble("ldc 1\r\n\rf:\ng: nop\n; memory 9\nret\nend:").unwrap();
    assert_eq!(image.requested_memory(), None);
    let lines: Vec<_> = (-1..5).map(|address| image.line_at(address)).collect();
    assert_eq!(lines, [None, Some(1), Some(1), Some(4), Some(6), None]);
    let label = |address| image.label_before(address).map(|label| label.name.as_str());
    assert_eq!([label(1), label(2), label(4), label(5)], [None, Some("g"), Some("g"), None]);
    assert_eq!(image.labels().len(), 2);
}

#[test]
fn every_error_is_listed_and_located() {
    check(
        "annote SP 0 0 red x\nfoo 1\nldc\nldrr RR\nldc 'a'\n: nop\nldc \"\"\n\
         ldr sp\nldc 0xff\nbra end\nbra nowhere\nend:",
        expect![[r#"
            1 [annote SP 0 0 red x] `annote` cannot come before the first instruction
            2 [foo] unknown instruction `foo`
            3 [ldc] `ldc` needs an operand
            4 [ldrr RR] `ldrr` needs 2 operands, but has 1
            5 ['] unexpected `'`
            6 [:] expected a label or an instruction
            7 [""] an operand cannot be empty
            8 [sp] undefined label `sp`; registers are written in capitals
            9 [0xff] undefined label `0xff`; write numbers in decimal
            10 [end] label `end` is undefined, because no instruction follows it
            11 [nowhere] undefined label `nowhere`
        "#]],
    );
}

#[test]
fn a_byte_order_mark_is_made_visible() {
    let errors = assemble("\u{feff}nop").unwrap_err();
    assert_eq!(errors[0].to_string(), r"unknown instruction `\u{feff}nop`; did you mean `nop`?");
}

#[test]
fn what_the_java_assembler_ignores_earns_a_warning() {
    check(
        "a: nop\na: nop\nRR: nop\ntrap 0 halt now",
        expect![[r#"
        2 [a] duplicate label `a` is ignored; line 1 defines it
        3 [RR] label `RR` is ignored; it names a register
        4 [halt now] surplus operands of `trap` are ignored
    "#]],
    );
}

#[test]
fn errors_can_be_worded_as_on_the_java_machine() {
    let source = "annote SP 0 0 red x\nFOO 1 \"a b\"\nLDC\nldc 1 + 2 #\n/* a */ nop\n\
                  a: b: nop\nldc ñ\nldc x\nldc y\nldc x";
    let expected = [
        "Line 1: cannot add meta at start of code (currently)",
        "Line 2: unknown instruction: [FOO, 1, a b]",
        "Line 3: not enough arguments for ldc",
        "Line 4: did not expect `#'",
        "Line 5: expected label or instruction",
        "Line 5: expected label or instruction",
        "Line 5: did not expect `/'",
        "Line 6: did not expect `:'",
        "Line 7: did not expect `ñ'",
        "unresolved labels [x, y, x]",
    ];
    let report = java_report(&assemble(source).unwrap_err());
    assert_eq!(report, expected.map(|notice| format!("\n{notice}\n")).concat());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_assembles_or_has_errors_within_it(
        source in r#"(ldc|bra|ldrr|annote|x|RR|0x|[-0-9 :;/"\\\n\r]| |\n|.){0,24}"#
    ) {
        match assemble(&source) {
            Ok(image) => prop_assert_eq!(image.code().last(), Some(&116)),
            Err(errors) => {
                prop_assert!(!errors.is_empty());
                for error in errors {
                    prop_assert!(source.get(error.span).is_some_and(|text| !text.is_empty()));
                }
            }
        }
    }
}
