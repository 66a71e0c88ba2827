//! Each way in which a run can go wrong, and the sizes of memory.

use std::io;

use splc_machines::ssm::FaultKind::{self, *};
use splc_machines::ssm::{Config, Ending, Fault, LoadError, MAX_MEMORY, Machine, Outcome, Streams};

use super::{image, run};

#[track_caller]
fn check(source: &str, pc: i32, kind: FaultKind) {
    let run = run(&image(source), Config::default(), b"");
    assert_eq!(run.outcome.ending, Ending::Fault(Fault { pc, kind }));
}

#[test]
fn bad_addresses() {
    check("ldc 5000 | lda 0", 2, BadAddress(5000));
    check("ldc 1 | ldc 0 | sta -1", 4, BadAddress(-1));
    check("ldc 4999 | ldma 0 2", 2, BadAddress(5000));
    check("ldl 6000", 0, BadAddress(6018));
    check("ldc 6000 | ret", 6000, BadAddress(6000));
    check("ldc -1 | str SP | neg", 4, BadAddress(-1));
}

#[test]
fn exhausted_stack() {
    check("f: bsr f", 0, StackExhausted(5000));
    check("link 6000 | ldl 5990", 2, StackExhausted(6011));
    check("ldms 0 2000000000", 0, StackExhausted(5000));
}

#[test]
fn exhausted_heap() {
    check("l: sth | bra l", 0, HeapExhausted(5000));
    check("ldc 4999 | str HP | ldc 1 | ldc 2 | stmh 2", 8, HeapExhausted(5000));
}

#[test]
fn zero_divisors() {
    check("ldc 1 | ldc 0 | div", 4, DivisionByZero);
    check("ldc 100 | l: ldc 1 | sub | ldc 7 | lds -1 | mod | ajs -1 | bra l", 9, DivisionByZero);
}

#[test]
fn bad_registers_and_opcodes() {
    check("ldr 8", 0, BadRegister(8));
    check("bra 100", 102, IllegalInstruction(0));
}

#[test]
fn a_program_can_report_its_own_fault() {
    let source = "ldc 7 | trap 0 | trap 100 | ldc 10 | trap 1 | ldc 42 | trap 0 | ldc 10 | trap 1";
    let run = run(&image(source), Config::default(), b"");
    assert_eq!(run.outcome.ending, Ending::Fault(Fault { pc: 4, kind: Reported("42".into()) }));
    assert_eq!(run.output, "7");
}

#[test]
fn the_step_limit_is_exact() {
    let outcome = |source, limit| {
        run(&image(source), Config { max_steps: Some(limit), ..Config::default() }, b"").outcome
    };
    assert_eq!(outcome("nop | halt", 2), Outcome { steps: 2, ending: Ending::Halted });
    for steps in [0, 1, 999, 10_001] {
        let endless = "l: ldr RR | ldc 1 | add | str RR | bra l";
        assert_eq!(outcome(endless, steps), Outcome { steps, ending: Ending::StepLimit });
    }
}

#[test]
fn memory_may_have_any_size_that_holds_the_code() {
    let image = image("ldc 268435454 | str SP | ldc 5 | ldc 6");
    let ending = |memory| {
        let (mut input, mut output, mut errors) = (io::empty(), io::sink(), io::sink());
        let streams = Streams { input: &mut input, output: &mut output, errors: &mut errors };
        let mut machine = Machine::new(&image, &Config { memory, ..Config::default() }, streams)?;
        Ok(machine.run().ending)
    };
    assert_eq!(ending(1 << 28), Ok(Ending::Fault(Fault { pc: 6, kind: StackExhausted(1 << 28) })));
    assert_eq!(ending(8), Err(LoadError::CodeTooLarge { code: 9, memory: 8 }));
    let memory = MAX_MEMORY + 1;
    assert_eq!(ending(memory), Err(LoadError::MemoryTooLarge { memory }));
}

#[test]
fn a_reported_fault_knows_the_check_that_failed() {
    let source = "ldc 9 | ldc 99 | l: ldaa -1 | lds 0 | check: brf fail | bra l \
                  | fail: ldc 33 | bra report | report: trap 100 | p: lds 0 | brf e | trap 1 | bra p | e: halt";
    let image = image(source);
    let check = image.labels().iter().find(|label| label.name == "check").unwrap().address;
    for warm_up in [0, 3, 255] {
        super::run_with(&image, Config { warm_up, ..Config::default() }, b"", |machine| {
            let sp = machine.register(splc_irs::ssm::Register::Sp);
            let outcome = machine.run();
            assert_eq!(machine.failed_check(), Some((check, sp + 2)), "{warm_up}");
            outcome
        });
    }
}
