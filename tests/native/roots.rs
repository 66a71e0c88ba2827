//! The collector must find all that is still needed, and nothing else.

use super::{compile, options, parse, run};
use nanopass::Ending;

/// Overwrites any cell that has wrongly been freed.
const CHURN: &str = "user function churn {\nb0:\n %0 = allocate -1, -1\n return 0\n}\n";

fn survives(body: &str) {
    let text = format!("{CHURN}user function $start {{\nb0:\n{body}return 0\n}}");
    assert_eq!(run(&compile(&text, options(100_000, true))), run(&parse(&text)));
}

#[test]
fn a_pointer_to_a_field_keeps_its_record() {
    survives("%0 = allocate 1, 2\n%1 = add %0, 1\n%2 = call @churn\n%3 = peek %1\nprint-int %3\n");
}

#[test]
fn a_function_may_have_more_roots_than_are_tracked_exactly() {
    let made = (0..600).map(|n| format!("%r{n} = allocate {n}, 0\n%n{n} = mul %r{n}, 0\n%c{n} = call @churn\njump b{0}\nb{0}:\n", n + 1));
    let used =
        (0..600).map(|n| format!("%l{n} = (load 0) %r{n}\nprint-int %l{n}\nprint-int %n{n}\n"));
    survives(&made.chain(used).collect::<String>());
}

#[test]
fn a_list_that_is_no_longer_needed_is_freed() {
    // The memory has room for one of these lists, but not for two.
    let text = format!(
        "{CHURN}user function build {{\nb0(%n, %list):\n branch %n, b1, b2\nb1:\n %0 = allocate %n, %list\n \
         %1 = sub %n, 1\n tail-call @build, %1, %0\nb2:\n return %list\n}}\n\
         user function $start {{\nb0:\n %0 = call @build, 30000, 0\n %1 = call @churn\n %2 = (load 0) %0\n \
         print-int %2\n %3 = call @build, 30000, 0\n return 0\n}}"
    );
    assert_eq!(run(&compile(&text, options(100_000, false))).ending, Ending::Finished);
}
