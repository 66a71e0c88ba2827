//! The fast VM, the sanitizer and the recording against the stepper, on random programs.
//!
//! A program is a loop of labelled phrases. Most are what a compiler would emit, so that runs are
//! long and fuse well; the rest jump into the middle of instructions, overwrite code, and move the
//! stack, locals and heap onto each other and off the ends of a small memory.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use splc_irs::SsmVersion;
use splc_irs::ssm::{Opcode, Register};
use splc_machines::ssm::recording::{Recording, Stops};
use splc_machines::ssm::{Config, Dialect, Ending, Fault, FaultKind};

use super::{image, run, run_with};

const LABELS: usize = 12;
const MEMORY: i32 = 600;

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases())
    })]

    #[test]
    fn the_fast_vm_agrees_with_the_stepper(source in program(), config in config()) {
        // `run` compares the registers, memory, streams, steps and ending.
        let run = run(&image(&source), config, b"12\nab\n");
        prop_assert!(Some(run.outcome.steps) <= config.max_steps);
    }

    #[test]
    fn the_sanitizer_changes_nothing_but_to_stop_early(source in program(), config in config()) {
        let (image, input) = (image(&source), b"12\nab\n");
        let sanitized = run_with(&image, config, input, |it| it.run_sanitized(&image, None).0);
        let plain = run_with(&image, config, input, |it| it.run());
        match &sanitized.outcome.ending {
            Ending::Fault(Fault { kind: FaultKind::Mistake(_), .. }) => {
                prop_assert!(plain.output.starts_with(&sanitized.output));
            }
            _ => prop_assert_eq!(sanitized, plain),
        }
    }

    #[test]
    fn a_recording_goes_back_to_the_stepper_s_states(source in program(), config in config()) {
        let (image, input) = (image(&source), b"12\nab\n");
        let config = Config { dialect: Dialect::Splc, ..config };
        let mut recording = Recording::new(&image, &config, SsmVersion::default()).unwrap();
        recording.give_input(input);
        recording.close_input();
        recording.advance(&mut Stops::default(), u64::MAX);
        let step = recording.steps() * 2 / 3;
        recording.rewind(&mut Stops::default(), step);
        let plain = run_with(&image, Config { max_steps: Some(step), ..config }, input, |it| it.run());
        prop_assert_eq!(Register::ALL.map(|it| recording.register(it)), plain.registers);
        prop_assert_eq!(recording.memory(), plain.memory);
    }
}

/// Set `PROPTEST_CASES` for a longer search.
fn cases() -> u32 {
    ProptestConfig::default().cases.max(4000)
}

fn config() -> impl Strategy<Value = Config> {
    let dialects = vec![Dialect::Splc, Dialect::Java { halt_on_error: false }];
    (select(dialects), prop_oneof![0..300_u64, 0..3000_u64], 1..4_u8).prop_map(
        |(dialect, steps, warm_up)| Config {
            memory: MEMORY as usize,
            max_steps: Some(steps),
            dialect,
            allow_files: false,
            warm_up,
        },
    )
}

fn program() -> impl Strategy<Value = String> {
    let phrases = prop::collection::vec(phrase(), 1..=LABELS);
    (400..MEMORY, 400..MEMORY, -8..8, phrases).prop_map(|(sp, hp, frame, phrases)| {
        let mut source = format!("ldc {sp} | str SP | ldc {hp} | str HP | ldsa {frame} | str MP");
        source += "| ldc 3 | ldc -7 | ldc 450 | ldc 1 | ldc 500 | str R5";
        for label in 0..LABELS {
            source += &format!("| L{label}: {}", phrases.get(label).map_or("", String::as_str));
        }
        source + "| bra L0"
    })
}

/// Joins what several strategies make, as `format!` would.
macro_rules! text {
    ($format:literal, $($name:ident in $strategy:expr),+) => {
        ($($strategy,)+).prop_map(|($($name,)+)| format!($format)).boxed()
    };
}

fn phrase() -> impl Strategy<Value = String> {
    let moves = vec!["ldms", "stms", "ldml", "stml"];
    prop_oneof![
        10 => text!("{x} | {to}", x in expression(), to in destination()),
        4 => text!("{x} | {branch} {to}", x in expression(), branch in select(vec!["brt", "brf"]), to in label()),
        2 => text!("{x} | {to} | sta {a}", x in expression(), to in address(), a in small()),
        2 => text!("{x} | {y} | stmh {n} | {to}", x in value(), y in value(), n in count(), to in destination()),
        2 => text!("{from} | {load} {a} {n} | {to} | stma 0 {n}",
            from in address(), load in select(vec!["ldma", "ldmh"]), a in small(), n in count(), to in address()),
        3 => text!("{op} {a} {n}", op in select(moves), a in small(), n in count()),
        2 => text!("bsr 2 | bra {to} | link {n} | {x} | {keep} | unlink | ret",
            to in label(), n in 0..3, x in expression(), keep in destination()),
        1 => text!("{x} | bsr {to}", x in value(), to in label()),
        1 => text!("ldc {to} | {jump}", to in label(), jump in select(vec!["jsr", "ret", "str PC"])),
        1 => text!("link {n} | {x} | brt 0 | trap 0 | unlink", n in 0..3, x in expression()),
        1 => text!("ldc {word} | ldc {to} | sta {a}", word in opcode().prop_map(Opcode::number), to in label(), a in 0..4),
        1 => text!("{x} | ldc {to} | sta 1", x in value(), to in label()),
        1 => text!("{x} | {branch} {distance}", x in value(), branch in select(vec!["brt", "brf", "bra"]), distance in -9..9),
        1 => text!("{x} | str {register}", x in address(), register in 1..4),
        2 => select(vec!["ret", "unlink | ret", "swp", "sth", "ajs -1", "trap 0", "trap 1"]).prop_map(String::from),
        4 => text!("{op} {a} {b}", op in opcode(), a in operand(), b in operand()),
    ]
}

fn expression() -> impl Strategy<Value = String> {
    let operator = || select(&Opcode::ALL[..Opcode::ALL.partition_point(|&it| it <= Opcode::Ge)]);
    value().prop_recursive(2, 4, 2, move |inner| {
        prop_oneof![
            6 => text!("{x} | {y} | {op}", x in inner.clone(), y in inner.clone(), op in operator()),
            1 => text!("{x} | {op}", x in inner, op in select(vec!["neg", "not", "ldaa 3", "sth"])),
            2 => text!("{x} | lda {a}", x in address(), a in small()),
        ]
    })
}

fn value() -> BoxedStrategy<String> {
    prop_oneof![
        3 => text!("ldc {a}", a in operand()),
        5 => text!("{op} {a}", op in select(vec!["lds", "ldl"]), a in small()),
        2 => text!("ldr {register}", register in 0..8),
    ]
    .boxed()
}

fn address() -> impl Strategy<Value = String> {
    prop_oneof![
        4 => text!("{op} {a}", op in select(vec!["ldsa", "ldla"]), a in small()),
        3 => select(vec!["ldr HP", "ldr R5"]).prop_map(String::from),
        1 => text!("ldc {address}", address in prop_oneof![-2..MEMORY, MEMORY - 3..MEMORY + 2]),
    ]
}

fn destination() -> impl Strategy<Value = String> {
    prop_oneof![
        4 => text!("{op} {a}", op in select(vec!["sts", "stl"]), a in small()),
        2 => text!("str {register}", register in 4..8),
        1 => Just("nop".to_owned()),
    ]
}

fn operand() -> impl Strategy<Value = i32> {
    let extremes = vec![i32::MIN, i32::MAX, 100, 255, 256, 15_999, 16_000, -16_000, 40_000];
    prop_oneof![6 => 0..9, 3 => small(), 1 => select(extremes)]
}

fn opcode() -> impl Strategy<Value = Opcode> {
    select(Opcode::ALL)
}

fn label() -> impl Strategy<Value = String> {
    (0..LABELS).prop_map(|label| format!("L{label}"))
}

fn small() -> impl Strategy<Value = i32> {
    -4..4
}

fn count() -> impl Strategy<Value = i32> {
    prop_oneof![4 => Just(2), 4 => 1..6, 1 => -1..1]
}
