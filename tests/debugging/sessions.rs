//! `splc debug`, with piped commands.

use crate::support::Folder;
use expect_test::{Expect, expect};

/// `;` also ends a line of `commands`.
fn check(file: &str, text: &str, commands: &str, expected: Expect) {
    let run =
        Folder::with(&[(file, text)]).splc_with(&["debug", file], &commands.replace("; ", "\n"));
    assert_eq!((run.status, &*run.stderr), (0, ""));
    expected.assert_eq(&run.stdout);
}

const ASSEMBLY: &str = "\
trap 10
annote SP 0 0 red n
bsr pair
ldr RR
ldh -1
trap 0
halt
pair: link 1
annote MP 1 1 green twice
ldl -2
ldc 2
mul
stl 1
ldml 1 1
ldc 0
stmh 2
annote HP -2 -2 blue head
str RR
unlink
ret
";

#[test]
fn assembly_is_stepped_and_drawn() {
    let commands = "break 18; continue; 21; backtrace; stack; heap; print twice; print [MP-2] + 1; print $sp; x/2 2000; finish; \
        reverse-next; next; next 2; info registers; continue; step";
    check(
        "a.ssm",
        ASSEMBLY,
        commands,
        expect![[r#"
        (start) at a.ssm:1, step 0
        1     trap 10
        (splc) break 18
        Breakpoint 1 at a.ssm:18
        (splc) continue
        Please enter an integer: 
        Breakpoint 1, pair at a.ssm:18, step 10
        18    str RR
        (splc) backtrace
        #0  pair at a.ssm:18
        #1  (start) at a.ssm:3
        (splc) stack
        pair at a.ssm:18
                52 SP    |       2001 |
                51       |         42 | twice
                50 MP    |         47 | saved MP
                49       |          4 | return address, from a.ssm:3
        (start) at a.ssm:3
                48       |         21 | n
        (splc) heap
        cell 2001
              2000       |         42 | head
              2001       |          0 |
        HP = 2002
        (splc) print twice
        twice = 42
        (splc) print [MP-2] + 1
        [MP-2] + 1 = 22
        (splc) print $sp
        $sp = 52
        (splc) x/2 2000
              2000       |         42 | head
              2001       |          0 |
        (splc) finish
        (start) at a.ssm:4, step 13
        4     ldr RR
        RR = 2001
        (splc) reverse-next
        Breakpoint 1, pair at a.ssm:18, step 10
        18    str RR
        (splc) next
        pair at a.ssm:19, step 11
        19    unlink
        (splc) next 2
        (start) at a.ssm:4, step 13
        4     ldr RR
        (splc) info registers
        PC=4 SP=48 MP=47 HP=2002 RR=2001 R5=0 R6=0 R7=0 step=13
        (splc) continue
        42
        The program has halted after 17 steps.
        (splc) step
        The program has halted after 17 steps.
    "#]],
    );
}

#[test]
fn going_back_replays_the_input() {
    let commands = "continue; 21; reverse-continue; watch RR; continue; delete; break pair; rc; watch MP+3; c; rc; delete; run; goto 3";
    check(
        "a.ssm",
        ASSEMBLY,
        commands,
        expect![[r#"
        (start) at a.ssm:1, step 0
        1     trap 10
        (splc) continue
        Please enter an integer: 42
        The program has halted after 17 steps.
        (splc) reverse-continue
        (start) at a.ssm:1, step 0
        1     trap 10
        (splc) watch RR
        Watchpoint 1: RR, now 0
        (splc) continue
        Please enter an integer: 
        Watchpoint 1: a.ssm:18 has changed RR from 0 to 2001
        pair at a.ssm:19, step 11
        19    unlink
        (splc) delete
        (splc) break pair
        Breakpoint 2 at a.ssm:8
        (splc) rc
        Breakpoint 2, pair at a.ssm:8, step 2
        8     pair: link 1
        (splc) watch MP+3
        Watchpoint 3: [50], now 0
        (splc) c
        Watchpoint 3: a.ssm:8 has changed [50] from 0 to 47
        pair at a.ssm:10, step 3
        10    ldl -2
        (splc) rc
        Watchpoint 3: a.ssm:8 is about to change [50] from 0 to 47
        pair at a.ssm:8, step 2
        8     pair: link 1
        (splc) delete
        (splc) run
        Please enter an integer: 42
        The program has halted after 17 steps.
        (splc) goto 3
        pair at a.ssm:10, step 3
        10    ldl -2
    "#]],
    );
}

const SOURCE: &str = "\
var name = \"ab\";
sum(xs) {
    if (isEmpty(xs)) {
        return 0;
    }
    return xs.hd + sum(xs.tl);
}
main() {
    var i = 0;
    [Int] ys = [];
    var flag = (True, 'x');
    while (i < 2) {
        ys = i : ys;
        i = i + 1;
    }
    print(sum(ys) + sum([]));
    print((ys.tl.tl.hd, flag));
}
";

#[test]
fn source_is_stepped_by_lines_in_both_directions() {
    let commands = "step; next; next 3; next; next; next; next; break 16; continue; step; next; step; back; reverse-finish; delete; \
        next; reverse-next; back 2";
    check(
        "a.spl",
        SOURCE,
        commands,
        expect![[r#"
        at the start of the program
        (splc) step
        (start) at a.spl:1
        1     var name = "ab";
        (splc) next
        main() at a.spl:9
        9         var i = 0;
        (splc) next 3
        main() at a.spl:12
        12        while (i < 2) {
        (splc) next
        main() at a.spl:13
        13            ys = i : ys;
        (splc) next
        main() at a.spl:14
        14            i = i + 1;
        (splc) next
        main() at a.spl:12
        12        while (i < 2) {
        (splc) next
        main() at a.spl:13
        13            ys = i : ys;
        (splc) break 16
        Breakpoint 1 at a.spl:16
        (splc) continue
        Breakpoint 1, main() at a.spl:16
        16        print(sum(ys) + sum([]));
        (splc) step
        sum(xs = [1,0]) at a.spl:3
        3         if (isEmpty(xs)) {
        (splc) next
        sum(xs = [1,0]) at a.spl:6
        6         return xs.hd + sum(xs.tl);
        (splc) step
        sum(xs = [0]) at a.spl:3
        3         if (isEmpty(xs)) {
        (splc) back
        sum(xs = [1,0]) at a.spl:6
        6         return xs.hd + sum(xs.tl);
        (splc) reverse-finish
        main() at a.spl:16
        16        print(sum(ys) + sum([]));
        (splc) delete
        (splc) next
        1
        main() at a.spl:17
        17        print((ys.tl.tl.hd, flag));
        (splc) reverse-next
        main() at a.spl:16
        16        print(sum(ys) + sum([]));
        (splc) back 2
        main() at a.spl:14
        14            i = i + 1;
    "#]],
    );
}

#[test]
fn variables_print_by_their_types() {
    let commands = "break 4; run; backtrace; print xs; up 3; info locals; print name; print ys.tl.hd + i; print flag.snd; list; \
        stack 2; down 2; finish";
    check(
        "a.spl",
        SOURCE,
        commands,
        expect![[r#"
        at the start of the program
        (splc) break 4
        Breakpoint 1 at a.spl:4
        (splc) run
        Breakpoint 1, sum(xs = []) at a.spl:4
        4             return 0;
        (splc) backtrace
        #0  sum(xs = []) at a.spl:4
        #1  sum(xs = [0]) at a.spl:6
        #2  sum(xs = [1,0]) at a.spl:6
        #3  main() at a.spl:16
        (splc) print xs
        xs = []
        (splc) up 3
        #3 main() at a.spl:16
        16        print(sum(ys) + sum([]));
        (splc) info locals
        i = 2
        ys = [1,0]
        flag = (True,'x')
        (splc) print name
        name = "ab"
        (splc) print ys.tl.hd + i
        ys.tl.hd + i = 2
        (splc) print flag.snd
        flag.snd = 'x'
        (splc) list
        11           var flag = (True, 'x');
        12           while (i < 2) {
        13               ys = i : ys;
        14               i = i + 1;
        15           }
        16    =>     print(sum(ys) + sum([]));
        17           print((ys.tl.tl.hd, flag));
        18       }
        (splc) stack 2
        sum(xs = []) at a.spl:4
               410 SP,MP |        406 | saved MP
               409       |         48 | return address, from a.spl:6
        sum(xs = [0]) at a.spl:6
               408       |          0 | xs = []
               407       |          0 |
               406       |        402 | saved MP
               405       |         48 | return address, from a.spl:6
        and 4 more
        (splc) down 2
        #1 sum(xs = [0]) at a.spl:6
        6         return xs.hd + sum(xs.tl);
        (splc) finish
        sum(xs = [1,0]) at a.spl:6
        6         return xs.hd + sum(xs.tl);
        It has returned 0
    "#]],
    );
}

#[test]
fn a_fault_stops_at_its_line_and_a_watch_leads_back() {
    check(
        "a.spl",
        SOURCE,
        "continue; watch ys; rc; rc; print ys; delete; continue; continue",
        expect![[r#"
            at the start of the program
            (splc) continue
            1
            The program faults here: empty list
            main() at a.spl:17
            17        print((ys.tl.tl.hd, flag));
            (splc) watch ys
            Watchpoint 1: ys, now [1,0]
            (splc) rc
            Watchpoint 1: a.spl:13 is about to change ys from [0] to [1,0]
            main() at a.spl:13
            13            ys = i : ys;
            (splc) rc
            Watchpoint 1: a.spl:13 is about to change ys from [] to [0]
            main() at a.spl:13
            13            ys = i : ys;
            (splc) print ys
            ys = []
            (splc) delete
            (splc) continue
            1
            The program faults here: empty list
            main() at a.spl:17
            17        print((ys.tl.tl.hd, flag));
            (splc) continue
            The program faults here: empty list
            main() at a.spl:17
            17        print((ys.tl.tl.hd, flag));
        "#]],
    );
}

#[test]
fn pointers_objects_and_endless_lists_print() {
    let text = r#"#include "stdlib/std.spl"
        class Box {
            Char value;
            __init__(self) :: Box* -> Void { self->value = 'a'; }
            __copy__(self, other) :: Box* Box* -> Void { self->value = other->value; }
            __destruct__(self) :: Box* -> Void { }
        }
        main() {
            var n = 5;
            var p = &n;
            Box* box = new Box();
            var ring = 1 : [];
            ring.tl = ring;
            print(*p + ring.hd);
            print(box->value);
            Box copy = *box;
            copy.value = 'b';
            print(copy.value);
        }"#;
    let commands =
        "break 18\nrun\nprint *p\nprint n\nprint *box\nprint box->value\nprint ring\nprint copy";
    let run = Folder::with(&[("a.spl", text)]).splc_with(&["debug", "a.spl"], commands);
    let values = [
        "*p = 5",
        "n = 5",
        "*box = Box {value = 'a'}",
        "box->value = 'a'",
        "1,1,...]",
        "copy = Box {value = 'b'}",
    ];
    assert!(values.iter().all(|it| run.stdout.contains(it)), "{run:?}");
}

#[test]
fn deep_recursion_has_room() {
    let text = "count(n) {\n  if (n == 0) {\n    return [];\n  }\n  return n : count(n - 1);\n}\nmain() { print(count(100000).hd); }";
    check(
        "a.spl",
        text,
        "break 3; run; backtrace 2; continue",
        expect![[r#"
        at the start of the program
        (splc) break 3
        Breakpoint 1 at a.spl:3
        (splc) run
        Breakpoint 1, count(n = 0) at a.spl:3
        3         return [];
        (splc) backtrace 2
        #0  count(n = 0) at a.spl:3
        #1  count(n = 1) at a.spl:5
        and 100000 more
        (splc) continue
        100000
        The program has halted after 2200050 steps.
    "#]],
    );
}

#[test]
fn a_wrong_command_is_told_so_and_the_session_goes_on() {
    let nested = format!("print {}1", "(".repeat(100_000));
    let run = Folder::with(&[("a.spl", SOURCE)]).splc_with(&["debug", "a.spl"], &nested);
    assert!(run.stdout.ends_with("nests too deeply\n"));
    let commands = "contnue; re; finish; bt; break 99; break summ; break b.spl:1; break *1; delete 4; step x; continue 3; up; \
        break main; run; print i; print nme; print name + 1; print name.fst; print 1 / 0; print [-1]; print 1 2; watch 3; x/q 1; \
        list 99; info; goto; quit; print 1";
    check(
        "a.spl",
        SOURCE,
        commands,
        expect![[r#"
        at the start of the program
        (splc) contnue
        error: there is no command `contnue`; did you mean `continue`? (`help` lists them)
        (splc) re
        error: `re` may be any of reverse-next, reverse-stepi, reverse-continue, reverse-finish
        (splc) finish
        error: no call is running
        (splc) bt
        error: no function of yours is running
        (splc) break 99
        error: there is no code on line 99 or after it
        (splc) break summ
        error: there is no function `summ`; did you mean `sum`?
        (splc) break b.spl:1
        error: the program has no file `b.spl`
        (splc) break *1
        error: no instruction starts at address 1
        (splc) delete 4
        error: there is no breakpoint or watchpoint `4`
        (splc) step x
        error: expected a number, not `x`
        (splc) continue 3
        error: `continue` takes no argument
        (splc) up
        error: there is no such frame; `backtrace` lists them
        (splc) break main
        Breakpoint 1 at a.spl:9
        (splc) run
        Breakpoint 1, main() at a.spl:9
        9         var i = 0;
        (splc) print i
        error: `i` has no value at this line
        (splc) print nme
        error: there is no variable `nme`; did you mean `name`?
        (splc) print name + 1
        error: expected an Int, but this has type [Char]
        (splc) print name.fst
        error: "ab" has no field `fst`
        (splc) print 1 / 0
        error: division by zero
        (splc) print [-1]
        error: -1 is outside memory
        (splc) print 1 2
        error: expected an operator at `2`
        (splc) watch 3
        error: `3` is no variable or field, so it cannot change
        (splc) x/q 1
        error: write it like `x/4 MP`
        (splc) list 99
        error: there is no line 99
        (splc) info
        error: `info` takes `breakpoints`, `registers`, `args`, `locals`, `globals` or `frame`
        (splc) goto
        error: give a step
        (splc) quit
    "#]],
    );
}

#[test]
fn input_may_come_from_a_file_or_run_out() {
    let folder = Folder::with(&[("a.ssm", ASSEMBLY), ("in.txt", "4"), ("a.spiral", "(program)")]);
    let given = folder.splc_with(&["debug", "a.ssm", "--input", "in.txt"], "continue\n");
    assert!(given.stdout.contains("integer: 8\n"), "{given:?}");
    let missing = folder.splc_with(&["debug", "a.ssm"], "continue\n");
    assert!(missing.stdout.contains("past the end of its input"), "{missing:?}");
    assert_eq!(folder.splc("debug a.spiral").status, 2);
}
