//! SPL programs that would overrun their memory without the collector, or without tail calls.

use crate::support::{Folder, Run};

const RANGE: &str = "
    range(n) { var xs = []; while (n > 0) { xs = n : xs; n = n - 1; } return xs; }
    sum(xs) { var s = 0; while (!isEmpty(xs)) { s = s + xs.hd; xs = xs.tl; } return s; }";

fn run(flags: &str, source: &str) -> Run {
    Folder::with(&[("a.spl", &format!("{source}{RANGE}"))]).splc(&format!("run a.spl {flags}"))
}

fn check(memory: u32, source: &str, expected: &str) {
    for level in ["-O0", "-O1", "-O2"] {
        let Run { status, stdout, stderr } = run(&format!("{level} --memory {memory}"), source);
        assert_eq!((status, stdout.as_str()), (0, expected), "at {level}: {stderr}");
    }
}

/// Checks a program with pointers at each level, on each target.
fn check_andspl(source: &str, expected: &str) {
    let folder = Folder::with(&[("a.spl", source)]);
    for flags in ["-O0", "-O1", "-O2", "-O2 --target native"] {
        let run = folder.splc(&format!("run a.spl --lang andspl --memory 5000 {flags}"));
        assert_eq!((run.status, run.stdout.as_str()), (0, expected), "{flags}: {}", run.stderr);
    }
}

#[test]
fn raw_memory_that_has_been_given_back_keeps_nothing() {
    for first in ["var p = &c; return *p;", "var p = new c; delete p; return c;"] {
        let source = format!(
            "first() {{ var c = 0 : []; {first} }}
            main() {{
                var t = first(); var i = 0;
                while (i < 9000) {{ t.tl = i : []; t = t.tl; i = i + 1; }}
                print(t.hd);
            }}"
        );
        check_andspl(&source, "8999");
    }
}

#[test]
fn a_pointer_into_a_tuple_keeps_it_whatever_the_index_is_made_of() {
    for element in ["p[6 - (2 - i)]", "p[i + 4]", "*(p &- (0 - 4 - i))"] {
        let source = format!(
            "[Int] junk;
            main() {{
                var t = (4, 5); var p = &t.fst; var i = -4;
                while (i < -2) {{
                    var n = 0;
                    while (n < 9000) {{ junk = 77 : []; n = n + 1; }}
                    print({element}); i = i + 1;
                }}
                print(junk.hd);
            }}"
        );
        check_andspl(&source, "4577");
    }
}

#[test]
fn a_dead_slot_of_the_shadow_stack_keeps_no_stream() {
    let source = "(program (import std)
        (fun from (n)
          (var memo (ref-new false))
          (cons n (lambda () (or (ref-get memo) (begin (ref-set! memo (from (+ n 1))) (ref-get memo))))))
        (fun nth (s n) (if (== n 0) (car s) (nth ((cdr s)) (- n 1))))
        (println (nth (from 0) 50000)))";
    let folder = Folder::with(&[("a.spiral", source)]);
    for level in ["-O0", "-O1", "-O2"] {
        let run = folder.splc(&format!("run a.spiral --target ssm --memory 200000 {level}"));
        assert_eq!((run.status, run.stdout.as_str()), (0, "50000\n"), "{level}: {}", run.stderr);
    }
}

#[test]
fn cycles_are_collected() {
    let source = "main() {
        var i = 0; var total = 0;
        while (i < 5000) {
            var ring = range(2); ring.tl.tl = ring;
            total = total + ring.tl.tl.tl.hd; i = i + 1;
        }
        print(total);
    }";
    check(5000, source, "10000");
}

#[test]
fn a_queue_does_not_keep_what_has_left_it() {
    let source = "main() {
        var front = range(3); var back = front.tl.tl;
        print(sum(front));
        var i = 0;
        while (i < 20000) { back.tl = i : []; back = back.tl; front = front.tl; i = i + 1; }
        print(front);
    }";
    check(5000, source, "6[19997,19998,19999]");
}

#[test]
fn a_list_that_is_no_longer_used_makes_room_for_the_next() {
    let source = "main() {
        var xs = range(1200); var a = sum(xs); var b = sum(xs.tl);
        print(a - b);
        xs = range(1200);
        print(sum(xs) + sum(xs.tl) + a + b);
    }";
    check(5000, source, "12882398");
}

#[test]
fn live_data_can_fill_most_of_a_small_memory() {
    check(5000, "main() { print(sum(range(1700))); }", "1445850");
}

#[test]
fn the_stack_can_fill_most_of_a_small_memory() {
    let source = "depth(xs, n) { if (n == 0) { return sum(xs); } return 1 - depth(xs, n - 1); }
                  main() { print(depth(range(3), 700)); }";
    check(5000, source, "6");
}

/// Each link waits on the marker's stack with a list of its own, far more of them than fit there.
#[test]
fn marking_survives_deep_nesting() {
    let source = "
        link(next, xs, n) { return next(n) + sum(xs); }
        stop(n) { return n; }
        main() {
            var chain = stop; var i = 0;
            while (i < 3000) { chain = link(chain, range(2)); sum(range(20)); i = i + 1; }
            print(chain(1));
        }";
    check(100_000, source, "9001");
}

#[test]
fn the_heap_grows_under_a_deep_stack() {
    let source = "
        keep(n) { if (n == 0) { return 0; } var xs = range(4); return keep(n - 1) + sum(xs); }
        main() { print(keep(20000)); }";
    check(1_000_000, source, "200000");
}

#[test]
fn exhaustion_is_a_fault_that_keeps_earlier_output() {
    let heap = run("--memory 5000", "main() { print(1); print(sum(range(3000))); }");
    assert_eq!((heap.status, heap.stdout.as_str()), (3, "1"));
    assert!(heap.stderr.contains("out of memory"), "{}", heap.stderr);

    let source =
        "f(xs) { print(\"\"); return xs.hd - f(xs); } main() { print(1); print(f(range(9))); }";
    let stack = run("--memory 5000", source);
    assert_eq!((stack.status, stack.stdout.as_str()), (3, "1"));
    assert!(stack.stderr.contains("stack"), "{}", stack.stderr);
}

#[test]
fn tail_calls_of_every_kind_take_constant_stack() {
    let source = "
        var hop = stay;
        stay(n) :: Int -> Int { return n; }
        one(n) :: Int -> Int { if (n == 0) { return 7; } return three(n - 1, 1, 2); }
        three(n, a, b) :: Int Int Int -> Int { if (a == b) { hop = stay; } return hop(n); }
        main() { hop = one; print(one(50000)); }";
    check(5000, source, "7");
}

#[test]
fn code_that_does_not_fit_is_an_error_that_names_the_flag() {
    let Run { status, stderr, .. } = run("--memory 500", "main() { print(range(3)); }");
    assert_eq!(status, 1);
    assert!(stderr.contains("--memory"), "{stderr}");
}

#[test]
fn the_collector_is_linked_only_when_needed() {
    let has_collector = |source| run("--dump-after=place-data", source).stderr.contains("gc_");
    assert!(has_collector("main() { print(range(3)); }"));
    assert!(!has_collector("main() { print(1); }"));
}

#[test]
fn a_program_that_allocates_a_bounded_amount_has_no_collector() {
    let source = "pair(x) { return (x, [x]); } main() { print(pair(1)); print(pair(range(0))); }";
    let has_collector =
        |source: &str| run("--memory 5000 --dump-after=place-data", source).stderr.contains("gc_");
    let bounded = source.replace("range(0)", "2");
    assert!(has_collector(&source.replace("range(0)", "range(2)")) && !has_collector(&bounded));
    check(300, &bounded, "(1,[1])(2,[2])");
}

#[test]
fn a_list_is_built_in_order_without_a_stack() {
    let source =
        "append(xs, ys) { if (isEmpty(xs)) { return ys; } return xs.hd : append(xs.tl, ys); }
        pairs(n) { if (n == 0) { return append(range(2), range(1)); } return n : 0 : pairs(n - 1); }
        main() { print(pairs(2)); print(append([], [7])); print(sum(append(range(900), [5]))); }";
    let run = run("--memory 5000", source);
    assert_eq!(run.stdout, "[2,0,1,0,1,2,1][7]405455", "{}", run.stderr);
}

#[test]
fn the_heap_gives_back_what_it_no_longer_needs() {
    let source = "depth(n) { if (n == 0) { return 0; } return 1 - depth(n - 1); }
        main() {
            print(sum(range(1500)));
            var i = 0; while (i < 3000) { i = i + sum(range(1)); }
            print(depth(900));
        }";
    check(5000, source, "11257500");
}

/// The marker's stack has a few dozen words here, and each link needs one.
#[test]
fn marking_survives_deep_nesting_in_a_full_small_memory() {
    let source = "
        link(next, xs, n) { return next(n + sum(xs)); }
        stop(n) { return n; }
        main() {
            var chain = stop; var i = 0;
            while (i < 300) { chain = link(chain, range(2)); sum(range(20)); i = i + 1; }
            print(chain(1));
        }";
    check(5000, source, "901");
}

/// The sizes are the largest that release 1 could run.
#[test]
fn what_has_fitted_the_java_machine_still_fits() {
    let churn = "depth(xs, n) { if (n == 0) { return sum(xs); } return 1 - depth(xs, n - 1); }
        churn(k) { var i = 0; var t = 0; while (i < 200) { t = t + sum(range(k)); i = i + 1; } return t; }";
    for (main, printed) in [
        ("print(sum(range(1952)));", "1906128"),
        ("print(churn(5)); print(depth(range(3), 883));", "3000-5"),
        ("print(churn(100)); print(depth(range(3), 799));", "1010000-5"),
    ] {
        let run = run("--memory 5000", &format!("{churn} main() {{ {main} }}"));
        assert_eq!(run.stdout, printed, "{}", run.stderr);
    }
}
