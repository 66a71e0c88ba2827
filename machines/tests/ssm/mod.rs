//! Tests of the Simple Stack Machine, and the helpers that run programs for them.

mod assembler;
mod cases;
mod differential;
mod faults;
mod java;
mod observers;
mod sanitizer;
mod streams;

use splc_irs::ssm::Register;
use splc_machines::ssm::{Config, Image, Machine, Outcome, Streams, assemble};

/// All that can be seen of a finished run.
#[derive(Debug, PartialEq)]
struct Run {
    outcome: Outcome,
    output: String,
    errors: String,
    registers: [i32; 8],
    memory: Vec<i32>,
}

/// Assembles a program in which `|` also ends a line.
fn image(source: &str) -> Image {
    assemble(&source.replace('|', "\n")).expect("the program assembles")
}

/// Runs a program on the stepper and on the fast VM, cold and warmed up, which must all agree.
fn run(image: &Image, config: Config, input: &[u8]) -> Run {
    let stepped = run_with(image, config, input, |machine| machine.run_observed(&mut ()));
    for warm_up in [0, config.warm_up] {
        let fast = run_with(image, Config { warm_up, ..config }, input, |machine| machine.run());
        assert_eq!(fast, stepped, "the fast VM (left) differs from the stepper");
    }
    stepped
}

fn run_with(
    image: &Image,
    config: Config,
    mut input: &[u8],
    engine: impl FnOnce(&mut Machine<'_>) -> Outcome,
) -> Run {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let streams = Streams { input: &mut input, output: &mut output, errors: &mut errors };
    let mut machine = Machine::new(image, &config, streams).expect("the program fits");
    let outcome = engine(&mut machine);
    let registers = Register::ALL.map(|register| machine.register(register));
    let memory = machine.memory().to_vec();
    let [output, errors] = [output, errors].map(|bytes| String::from_utf8(bytes).expect("UTF-8"));
    Run { outcome, output, errors, registers, memory }
}
