//! The code for small functions, written as SSA.

use super::{back_end, options, parse};
use expect_test::{Expect, expect};
use splc_passes::Options;

/// Compiles `blocks` as the function `f`, and shows it with a line for each label.
fn check(blocks: &str, expected: Expect) {
    let text = format!(
        "(statics [] [] [] [])
         user function $start {{\nb0:\nprint-int @f\nreturn 0\n}}
         user function g {{\nb0(%a, %b):\nreturn %a\n}}
         user function f {{\n{blocks}\n}}"
    );
    let compiler = back_end(options(Options::PLENTY_OF_MEMORY));
    let assembly = compiler.compile(parse(&text), &mut ()).unwrap().to_string();
    let routine = assembly.split("\n\n").find(|routine| routine.starts_with("f:")).unwrap();
    expected.assert_eq(&(routine.replace(":\n    ", ": ").replace("\n    ", "; ") + "\n"));
}

#[test]
fn values_that_are_used_once_need_no_slots() {
    check(
        "b0(%x):\n%a = mul %x, %x\n%b = add 1, %a\nreturn %b",
        expect![[r#"
        f: lds -1; lds -2; mul; ldaa 1; sts -2; ret
    "#]],
    );
}

#[test]
fn a_load_is_not_moved_past_a_store() {
    check(
        "b0(%p):\n%old = (load 0) %p\n(store 0) 1, %p\n%r = neg %old\nreturn %r",
        expect![[r#"
        f: lds -1; lda -1; ldc 1; lds -3; sta -1; neg; sts -2; ret
    "#]],
    );
}

#[test]
fn a_loop_keeps_one_variable_on_top_and_one_in_mp() {
    let sum = "
        b0(%list):
            jump loop(%list, 0)
        loop(%p, %sum):
            %rest = (load 1) %p
            %item = (load 0) %p
            %total = add %item, %sum
            branch %rest, loop(%rest, %total), done
        done:
            return %total";
    check(
        sum,
        expect![[r#"
        f: ldc 0; lds -2; str MP
        f_1: ldl -1; add; ldl 0; str MP; ldr MP; brt f_1; sts -2; ret
    "#]],
    );
}

#[test]
fn variables_that_change_places_are_stored_together() {
    let gcd = "
        b0(%x, %y):
            jump loop(%x, %y)
        loop(%a, %b):
            %rest = rem %a, %b
            branch %rest, loop(%b, %rest), done
        done:
            return %b";
    check(
        gcd,
        expect![[r#"
        f: ldms -2 2
        f_1: lds 0; ldms -2 2; mod; stms -3 2; lds 0; brt f_1; ajs -1; swp; stms -3 2; ret
    "#]],
    );
}

#[test]
fn a_tail_call_replaces_the_frame() {
    check(
        "b0(%x):\ntail-call @g, %x, 5",
        expect![[r#"
        f: ldc 5; swp; bra g
    "#]],
    );
    check(
        "b0(%x, %y):\ntail-call @g, 5, %y",
        expect![[r#"
        f: ldc 5; sts -3; bra g
    "#]],
    );
    check(
        "b0(%x, %y):\ntail-call %x, %y",
        expect![[r#"
        f: ldms -1 2; lds -4; stms -5 3; ret
    "#]],
    );
}

#[test]
fn a_path_that_needs_no_frame_makes_none() {
    let blocks = "
        b0(%x):
            %done = eq %x, 7
            branch %done, quick, slow
        quick:
            return %x
        slow:
            %a = call @g, %x, 1
            %b = call @g, %a, %a
            %c = sub %a, %b
            return %c";
    check(
        blocks,
        expect![[r#"
        f: lds -1; ldaa -7; brt f_1; ret
        f_1: lds -1; ldc 1; bsr g; lds 0; lds -1; bsr g; sub; sts -2; ret
    "#]],
    );
}
