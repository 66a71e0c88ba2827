//! The sanitizer finds each kind of mistake at its instruction, and lets every convention be.

use expect_test::expect;
use splc_machines::ssm::Mistake::{self, *};
use splc_machines::ssm::{Config, Ending, Finding};

use super::{Run, image, run, run_with};

fn sanitize(source: &str) -> (Run, Option<Finding>) {
    let (image, mut found) = (image(source), None);
    let run = run_with(&image, Config::default(), b"7\nhi\n", |machine| {
        let (outcome, finding) = machine.run_sanitized(&image, None);
        found = finding;
        outcome
    });
    (run, found)
}

/// `!` marks the instruction to blame.
const MISTAKES: &[(Mistake, &str)] = &[
    (UnsetWord, "link 1 | ldl 1 | ldc 1 | !add"),
    (UnsetWord, "link 2 | ldl 2 | stl 1 | ldl 1 | !brf e | e: halt"),
    (UnsetWord, "link 1 | ldl 1 | !ldh 0"),
    (UnsetWord, "link 1 | ldl 1 | sth | ldh 0 | !trap 0"),
    (UnsetWord, "ldc 1 | ldc 2 | ldc 3 | ajs -3 | link 1 | ldl 1 | !trap 0"),
    (
        UnsetWord,
        "ldc 1 | ldc 2 | ldc 3 | ajs -3 | bsr f | halt | f: ldr MP | ldrr MP SP | ajs 1 | ldl 1 | !trap 0",
    ),
    (UnsetWord, "bsr f | halt | f: link 0 | ldl -2 | !trap 0"),
    (UnsetWord, "ldr SP | str R5 | ajs 2 | ldr R5 | lda 2 | !trap 0"),
    (UnsetWord, "ldc 1 | bsr f | ajs -1 | ldr RR | !trap 0 | halt | f: link 0 | unlink | ret"),
    (ReturnAddressAsNumber, "bsr f | halt | f: link 0 | ldl -1 | ldc 1 | !sub"),
    (ReturnAddressAsNumber, "ldc 1 | bsr f | halt | f: !trap 0 | ret"),
    (ReturnAddressAsNumber, "bsr f | halt | f: link 0 | ldl -1 | !ldh 0"),
    (SavedMpAsNumber, "link 1 | ldl 0 | ldc 2 | !mul"),
    (SavedMpAsNumber, "link 1 | ldl 0 | ldc 2 | add | !trap 0"),
    (ReturnAddressOverwritten, "bsr f | halt | f: ldc 1 | !sts -1 | ret"),
    (
        ReturnAddressOverwritten,
        "bsr f | halt | f: link 0 | ldc 1 | ldla -1 | !sta 0 | unlink | ret",
    ),
    (ReturnAddressOverwritten, "bsr f | halt | f: ajs -1 | ldc 9 | !ret"),
    (ReturnAddressOverwritten, "bsr f | halt | f: lds 0 | str R5 | ldc 9 | !sts -1 | ret"),
    (SavedMpOverwritten, "bsr f | halt | f: link 1 | ldc 1 | !stl 0 | unlink | ret"),
    (SavedMpOverwritten, "link 1 | ldc 1 | !stl 0 | unlink"),
    (StackUnderflow, "!trap 0"),
    (StackUnderflow, "!ajs -1"),
    (StackUnderflow, "ldc 1 | !ajs -2"),
    (StackUnderflow, "ldc 1 | !stmh 2"),
    (StackUnderflow, "bsr f | halt | f: link 0 | ldc 1 | !add"),
    (StackUnderflow, "link 1 | ldc 1 | stl 1 | ldc 1 | !add"),
    (StackUnderflow, "bsr f | halt | f: link 0 | !str RR | unlink | ret"),
    (StackUnderflow, "link 0 | ldc 1 | bsr f | !ajs -2 | halt | f: ret"),
    (UnbalancedStack, "bsr f | halt | f: ldc 1 | !ret"),
    (UnbalancedStack, "ldc 1 | bsr f | halt | f: ajs -1 | !ret"),
    (GrowingStack, "ldc 9 | l: !ldc 1 | swp | ldaa -1 | lds 0 | brt l | trap 0"),
    (GrowingStack, "l: !ldc 1 | bra l"),
    (GrowingStack, "ldc 9999 | l: lds 0 | ldc 1 | !sub | lds 0 | brt l"),
    (
        GrowingStack,
        "ldc 9 | str R5 | l: !ldc 1 | ldr R5 | ldaa -1 | str R5 | ldr R5 | brt l | halt",
    ),
    (
        GrowingStack,
        "link 1 | ldc 5 | stl 1 | l: ldl 1 | brf e | !ldl 1 | bsr f | ldr RR | stl 1 | bra l | e: unlink | halt | f: lds -1 | ldaa -1 | str RR | ret",
    ),
    (LocalAboveStack, "link 1 | ldc 5 | !stl 2 | ldc 1 | ldl 2 | add"),
    (LocalAboveStack, "link 1 | ldc 5 | stl 1 | !ajs -1 | ldc 1 | ldl 1"),
    (StackMeetsHeap, "ldc 1 | sth | f: !bsr f"),
    (StackMeetsHeap, "link 3000 | ldc 1 | !sth"),
    (MissingUnlink, "bsr f | halt | f: link 0 | !ret"),
    (MissingUnlink, "bsr f | halt | f: link 2 | !ret"),
    (MissingUnlink, "bsr f | halt | f: link 0 | lds -1 | !ret"),
    (UnlinkWithoutLink, "!unlink"),
    (UnlinkWithoutLink, "bsr f | halt | f: link 0 | bsr g | unlink | ret | g: !unlink | ret"),
    (MissingReturn, "bsr f | bsr g | halt | f: link 0 | !unlink | g: link 0 | unlink | ret"),
    (MissingReturn, "bsr f | ldc 1 | trap 0 | halt | f: link 0 | !unlink"),
    (ReturnWithoutCall, "!ret"),
    (ReturnWithoutCall, "ldc 0 | !ret"),
    (ReturnWithoutCall, "bsr main | main: link 0 | unlink | !ret"),
    (WildJump, "!bra 1 | ldc 1"),
    (WildJump, "!bra 500"),
    (WildJump, "ldc 0 | !jsr"),
    (WildJump, "ldc 1 | sth | !jsr"),
    (NullPointer, "ldc 0 | !ldh -1"),
    (NullPointer, "ldc 1 | ldc 0 | stmh 2 | ldh 0 | !ldmh 0 2"),
    (NullPointer, "ldc 1 | ldc 0 | !sta 0"),
    (UnallocatedWord, "ldc 1 | sth | !ldh -1"),
    (UnallocatedWord, "ldc 1 | sth | ldc 1 | add | !lda 0"),
    (UnallocatedWord, "ldc 1 | ldc 1 | sth | !sta 1"),
    (UnallocatedWord, "ldc 1 | sth | ldr HP | !ldh 0"),
    (OutsideCell, "ldc 1 | ldc 0 | stmh 2 | ldc 2 | swp | stmh 2 | !ldh -2"),
    (ReadOfCode, "ldc 3 | !ldh 0 | halt"),
    (StoreIntoCode, "ldc 1 | ldc 2 | !sta 0"),
    (StoreIntoCode, "ldc 1 | ldc x | !sta 0 | x: ldc 3"),
    (StoreIntoCode, "ldc 1 | ldc x | !sta 0 | x: nop"),
    (StoreIntoCode, "ldc 1 | str HP | ldc 1 | !sth"),
    (StoreIntoCode, "ldc 0 | str SP | !ldc 1"),
    (Fault, "ldc 1 | ldc 0 | !div"),
    (Fault, "ldc 9000 | !lda 0"),
    (Fault, "f: !bsr f"),
];

#[test]
fn every_kind_of_mistake_is_found_at_its_instruction() {
    let mut wrong = Vec::new();
    for &(kind, marked) in MISTAKES {
        let line = marked.split('|').position(|line| line.contains('!')).unwrap() as u32 + 1;
        let (run, finding) = sanitize(&marked.replace('!', ""));
        if finding.as_ref().map(|it| (it.kind, it.line())) != Some((kind, Some(line))) {
            wrong.push(format!("{marked}: {finding:?}"));
        } else {
            assert!(matches!(run.outcome.ending, Ending::Fault(_)), "{marked}");
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(Mistake::ALL.iter().all(|kind| MISTAKES.iter().any(|(tested, _)| tested == kind)));
}

/// Each prints 7.
const CONVENTIONS: &[&str] = &[
    // The frame is spelled out, and the callee pops its argument.
    "ldc 6 | bsr f | ldr RR | trap 0 | halt | f: ldr MP | ldrr MP SP | ajs 1 | ldl -2 | stl 1 | ldl 1 | ldc 1 | add | str RR | ldrr SP MP | str MP | sts -1 | ret",
    // The result takes the place of the argument, or a place that the caller has kept.
    "ldc 6 | bsr f | trap 0 | halt | f: link 0 | ldl -2 | ldc 1 | add | stl -2 | unlink | ret",
    "ajs 1 | bsr f | trap 0 | halt | f: link 0 | ldc 7 | stl -2 | unlink | ret",
    "bsr f | trap 0 | halt | f: ldc 7 | swp | ret",
    // The result is left above SP.
    "bsr f | lds 2 | trap 0 | halt | f: ldc 7 | ajs -1 | ret",
    "bsr f | ajs 2 | trap 0 | halt | f: ldc 7 | ajs -1 | ret",
    // The return address waits in a register, in the heap or at a fixed address.
    "ldc 7 | bsr f | halt | f: str R5 | trap 0 | ldr R5 | ret",
    "ldc 7 | bsr f | halt | f: str RR | trap 0 | ldrr PC RR",
    "ldc 7 | bsr f | halt | f: sth | swp | trap 0 | ldh 0 | ret",
    "ldc 7 | bsr f | halt | f: ldc 900 | sta 0 | trap 0 | ldc 900 | lda 0 | str PC",
    // The return address moves down, and the result takes its place.
    "bsr f | trap 0 | halt | f: link 0 | ldl -1 | str R6 | ldc 7 | stl -1 | unlink | ldr R6 | ret",
    // The caller opens the frame, or stores the argument in the callee's.
    "link 0 | ldc 7 | bsr f | unlink | halt | f: ldl 1 | trap 0 | ret",
    "ldc 7 | sts 2 | bsr f | halt | f: link 1 | ldl 1 | trap 0 | unlink | ret",
    "ldr MP | ldc 7 | bsr f | ajs -1 | str MP | halt | f: ldrr MP SP | ldl -1 | trap 0 | ret",
    // Calls without `bsr`.
    "ldc back | bra f | back: trap 0 | halt | f: ldc 7 | swp | ret",
    "ldr PC | ldc 5 | add | bra f | trap 0 | halt | f: ldc 7 | swp | ret",
    "ldc f | ldc 7 | stmh 2 | lds 0 | ldh -1 | jsr | halt | f: lds -1 | ldh 0 | trap 0 | ret",
    "ldc 4 | jsr | halt | ldc 7 | trap 0 | ret",
    // Tail calls, and an exception that skips a frame.
    "ldc 1 | bsr f | halt | f: link 0 | ldc 7 | stl -2 | unlink | bra g | g: link 0 | ldl -2 | trap 0 | unlink | ret",
    "bsr f | ldc 7 | trap 0 | halt | f: link 0 | ldrr R5 MP | bsr g | halt | g: link 0 | ldrr MP R5 | unlink | ret",
    // A static link.
    "link 1 | ldc 7 | stl 1 | bsr f | halt | f: link 0 | ldl 0 | lda 1 | trap 0 | unlink | ret",
    "link 1 | ldc 7 | stl 1 | bsr f | halt | f: link 0 | ldl 0 | ldc 1 | add | lda 0 | trap 0 | unlink | ret",
    // Locals that are pushed, or stored before there is room.
    "link 0 | ldc 3 | ldc 4 | ldl 1 | ldl 2 | add | trap 0 | unlink",
    "link 0 | ldc 7 | stl 1 | ajs 1 | ldc 1 | ldl 1 | trap 0 | unlink",
    // A word that was never set is copied.
    "link 2 | ldl 1 | stl 2 | ldc 7 | ldl 2 | stmh 2 | ldh -1 | trap 0 | unlink",
    "bsr f | ldr RR | ajs -1 | ldc 7 | trap 0 | halt | f: link 1 | ldl 1 | str RR | unlink | ret",
    // Globals: at a fixed address, in a register, in the code, in the heap and far up the stack.
    "ldc 4999 | lda 0 | ldc 7 | add | ldc 4999 | sta 0 | ldc 4999 | lda 0 | trap 0",
    "ldc 7 | ldc 0 | sta 1500 | ldc 0 | lda 1500 | trap 0",
    "ldr R6 | ldc 7 | add | trap 0",
    "ldc 7 | ldc g | sta 0 | ldc g | lda 0 | trap 0 | halt | g: nop",
    "bra m | nop | m: ldc 7 | ldc 2 | sta 0 | ldc 2 | lda 0 | trap 0",
    "ldc t | lda 1 | trap 0 | halt | t: ldc 7",
    "ldr HP | str R5 | ldr HP | ldaa 2 | str HP | ldr R5 | lda 1 | ldc 7 | add | trap 0",
    "ldrr R5 HP | ldc 0 | sth | ldc 7 | sth | ajs -2 | ldr R5 | ldh 1 | trap 0",
    "ldc 7 | stl 100 | ldc 1 | ldl 100 | trap 0",
    "link 1 | ldc 7 | stl 0 | ldl 0 | trap 0",
    // Objects are made from single words, or by moving HP.
    "ldc 7 | sth | ajs -1 | ldc 0 | sth | ldh -1 | trap 0",
    "ldc 7 | ldr HP | sta 0 | ldr HP | ldr HP | ldc 1 | add | str HP | lda 0 | trap 0",
    // The stack and the heap are somewhere else.
    "ldc 3000 | str SP | ldrr MP SP | link 1 | ldc 7 | sth | stl 1 | ldl 1 | ldh 0 | trap 0 | unlink",
    "ldc 4000 | str HP | link 3000 | ldc 7 | sth | ldh 0 | trap 0",
    "ldr SP | ldc 10 | add | str SP | ajs -10 | ldc 7 | trap 0",
    // A loop pushes words that are used afterwards.
    "ldc 0 | ldc 7 | str R5 | l: ldc 1 | ldr R5 | ldaa -1 | str R5 | ldr R5 | brt l | s: ldr R5 | add | str R5 | lds 0 | brt s | ldr R5 | trap 0",
    "link 0 | ldc 9 | str R5 | l: ldr R5 | ldr R5 | ldaa -1 | str R5 | ldr R5 | brt l | ldl 3 | trap 0 | unlink",
    "ldc -1 | ldc 2 | l: lds -1 | lds -1 | add | lds 0 | ldc 7 | lt | brt l | trap 0",
    // `main` is not called, or never returns.
    "bra main | f: ldc 7 | trap 0 | ret | main: link 0 | bsr f | unlink",
    "bsr main | halt | main: link 0 | ldc 7 | trap 0",
];

#[test]
fn every_convention_is_let_be() {
    let mut wrong = Vec::new();
    for source in CONVENTIONS {
        let plain = run(&image(source), Config::default(), b"");
        assert_eq!((&plain.outcome.ending, &*plain.output), (&Ending::Halted, "7"), "{source}");
        match sanitize(source) {
            (_, Some(finding)) => wrong.push(format!("{source}: {finding}")),
            (sanitized, None) => assert_eq!(sanitized, plain, "{source}"),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn what_is_read_is_set() {
    assert_eq!(
        sanitize("link 9 | unlink | trap 10 | trap 12 | trap 1 | add | add | trap 0").1,
        None
    );
}

#[test]
fn a_finding_tells_how_it_came_about() {
    let source = "ldc 2 | bsr f | halt | f: link 1 | ldl -2 | brf zero | ldl -2 | ldaa -1 | bsr f \
                  | zero: ldl 1 | trap 0";
    expect![[r#"
        line 11: `trap 0` prints a word that was never set
        line 4: this makes room for it, but stores nothing
        line 10: it is loaded here
        the calls, innermost first:
          line 11    in f
          line 9     in f (2 times)
          line 2     in (start)
        the last steps, up to step 19:
          line 7     ldl -2         SP=45 MP=44 top=0
          line 8     ldaa -1        SP=46 MP=44 top=1
          line 9     bsr f          SP=46 MP=44 top=0
          line 4     link 1         SP=47 MP=44 top=17
          line 5     ldl -2         SP=49 MP=48 top=0
          line 6     brf zero       SP=50 MP=48 top=0
          line 10    ldl 1          SP=49 MP=48 top=0
          line 11    trap 0         SP=50 MP=48 top=0"#]]
    .assert_eq(&sanitize(source).1.unwrap().to_string());
}
