//! Whatever a program does, it ends cleanly, with its earlier output.

use super::{compile, options, run};
use nanopass::{Ending, Outcome};
use splc_irs::{ORIGIN, fault};

const FUNCTIONS: &str = "
user function same {\nb0(%x):\n return %x\n}
user function dive {\nb0:\n %0 = call @dive\n return %0\n}
user function shout {\nb0:\n print-char 65279\n %0 = call @shout\n return %0\n}
user function hold {\nb0(%x):\n %0 = allocate 1, 2\n %1 = call @hold, 0\n %2 = (load 0) %0\n return %2\n}
user function hoard {\nb0(%x):\n %0 = allocate 1, %x\n tail-call @hoard, %0\n}
user function ping {\nb0(%f):\n tail-call %f, %f\n}
";

fn ends(instructions: &str, ending: Ending) {
    let text = format!(
        "{FUNCTIONS}user function $start {{\nb0:\n print-int 1\n {instructions}\n return 0\n}}"
    );
    let outcome = run(&compile(&text, options(100_000, false)));
    assert_eq!(outcome, Outcome { output: b"1".to_vec(), ending }, "{instructions}");
}

#[test]
fn a_wild_address_is_a_fault() {
    for address in [0, -1, 7, ORIGIN - 2, ORIGIN + 200_000, i32::MAX, i32::MIN] {
        for access in ["%1 = peek %0", "poke 5, %0", "%1 = (load 1) %0", "(store 1) 5, %0"] {
            ends(
                &format!("%0 = call @same, {address}\n {access}"),
                fault::ending(fault::BAD_ADDRESS),
            );
        }
    }
}

#[test]
fn a_wild_call_is_a_fault() {
    for (callee, arguments) in
        [("0", ", 1"), ("-1", ""), ("4103", ", 1"), ("@same", ""), ("@same", ", 1, 2")]
    {
        ends(
            &format!("%0 = call @same, {callee}\n %1 = call %0{arguments}"),
            fault::ending(fault::BAD_ADDRESS),
        );
    }
}

#[test]
fn running_out_of_stack_is_a_fault() {
    for call in ["@dive", "@shout", "@hold, 0"] {
        ends(&format!("%0 = call {call}"), fault::ending(fault::STACK_OVERFLOW));
    }
}

#[test]
fn running_out_of_memory_is_a_fault() {
    ends("%0 = call @hoard, 0", fault::ending(fault::OUT_OF_MEMORY));
}

#[test]
fn endless_tail_calls_take_steps_but_no_stack() {
    ends("%0 = call @ping, @ping", Ending::Exhausted("step limit reached".to_owned()));
}

#[test]
fn an_endless_loop_takes_steps() {
    ends("jump b1\nb1:\n jump b1\nb2:", Ending::Exhausted("step limit reached".to_owned()));
}
