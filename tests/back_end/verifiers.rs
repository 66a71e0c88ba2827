//! Each verifier of the back end rejects what breaks its invariants.

use nanopass::{Ending, FileId, Input, Ir};
use splc_irs::stack::{slots, trees};
use splc_irs::{ssa, ssm, words};

fn check<T: Ir>(text: &str, complaint: &str) {
    let message = T::parse(text, FileId(0)).unwrap().verify().unwrap_err().message;
    assert!(message.contains(complaint), "{message}");
}

fn program(blocks: &str) -> String {
    format!("(program (statics [] [] [] []) (function $start user 0 false {blocks}))")
}

#[test]
fn words_have_no_records_and_need_a_collector() {
    let start = "user function $start {\nb0:\n%a = allocate 1, 2\nreturn 0\n}";
    check::<words::Program>(&format!("(statics [] [] [(record r 1)] [])\n{start}"), "laid out");
    check::<words::Program>(&format!("(statics [] [] [] [])\n{start}"), "allocates");
    let start = start.replace("allocate", "offset");
    check::<words::Program>(&format!("(statics [] [] [] [])\n{start}"), "not a sum");
}

#[test]
fn trees_read_only_what_has_a_value() {
    for (blocks, complaint) in [
        ("(block b0 1 [] (jump b0))", "nothing may jump to b0"),
        ("(block b0 1 [] (return 1))", "whether there is a result"),
        ("(block b0 1 [(perform v3)] (return #none))", "has no value"),
        ("(block b0 1 [(assign [v0] [(apply print-int 1)])] (unreachable))", "has no result"),
        ("(block b0 1 [(assign [v0 v0] [1 2])] (unreachable))", "one target of its own"),
    ] {
        check::<trees::Program>(&program(blocks), complaint);
    }
}

#[test]
fn slots_agree_with_the_height_of_the_frame() {
    for (statements, complaint) in [
        ("(push 1)", "b1 expects 1 slots, but gets 2"),
        ("(perform s1)", "no such slot"),
        ("(perform (take 0))", "return address"),
        ("(push 1) (perform (apply add 2 (take 1)))", "before a slot is taken"),
        ("(push 1) (perform (apply add (apply neg (take 1)) s1))", "no such slot"),
    ] {
        let blocks =
            format!("(block b0 1 1 [{statements}] (jump b1)) (block b1 1 1 [] (unreachable))");
        check::<slots::Program>(&program(&blocks), complaint);
    }
}

#[test]
fn labels_mean_the_same_to_every_assembler() {
    for (lines, complaint) in [
        ("R5:\nhalt", "register"),
        ("a:\na:\nhalt", "defined twice"),
        ("halt\na:", "no instruction after it"),
        ("bra a", "not defined"),
    ] {
        check::<ssm::Program>(&format!("; memory 5000\n; statics 0\n{lines}"), complaint);
    }
}

#[test]
fn a_run_of_ssa_checks_the_rule_for_derived_pointers() {
    let ending = |steps: &str| {
        let text = format!(
            "(statics [] [] [] []) user function $start {{ b0:
                %cell = allocate 7, 8\n{steps}\n%word = peek %address\nprint-int %word\nreturn 0 }}"
        );
        let program = ssa::Program::parse(&text, FileId(0)).unwrap();
        program.run(&Input::with_budget(100)).unwrap().ending
    };
    let [leave, allocate, come_back] =
        ["%far = add %cell, 1000", "%other = allocate 1, 2", "%address = sub %far, 999"];
    assert_eq!(ending(&[allocate, leave, come_back].join("\n")), Ending::Finished);
    assert_eq!(ending(&[leave, come_back, allocate].join("\n")), Ending::Finished);
    assert!(matches!(ending(&[leave, allocate, come_back].join("\n")), Ending::Stuck(_)));
}
