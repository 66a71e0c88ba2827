//! The way from SSA to assembly, and the collector.

mod generate;
mod stages;

use nanopass::{AnyIr, Ending, FileId, Ir, Outcome, Pipeline};
use splc::Compiler;
use splc_irs::ssm::Assembly;
use splc_irs::{fault, ssa};
use splc_machines::ssm as vm;
use splc_passes::{Options, ssm, words};

fn options(memory: u32) -> Options {
    let mut options = Options::default();
    options.memory = memory;
    options
}

/// Only the back end, so that it sees just the SSA that a test wrote.
fn back_end(options: Options) -> Compiler {
    let passes = [words::pipeline(options.level), ssm::pipeline(options.level)].concat();
    Compiler::of(Pipeline::new(passes), options)
}

fn parse(text: &str) -> AnyIr {
    let program = ssa::Program::parse(text, FileId(0)).unwrap();
    program.verify().unwrap();
    AnyIr::new(program)
}

/// What a run on the VM showed.
struct Run {
    outcome: Outcome,
    /// The word on top of the stack at the end.
    top: i32,
    /// The address of that word.
    sp: i32,
}

fn run(assembly: &Assembly) -> Run {
    let image = vm::assemble(&assembly.to_string()).unwrap();
    let config = vm::Config {
        memory: assembly.memory() as usize,
        max_steps: Some(2_000_000_000),
        ..Default::default()
    };
    let (mut input, mut output, mut errors) = (std::io::empty(), Vec::new(), std::io::sink());
    let streams = vm::Streams { input: &mut input, output: &mut output, errors: &mut errors };
    let mut machine = vm::Machine::new(&image, &config, streams).unwrap();
    let ending = match machine.run().ending {
        vm::Ending::Halted => Ending::Finished,
        vm::Ending::Fault(found) => match found.kind {
            vm::FaultKind::Reported(message) => fault::ending(&message),
            vm::FaultKind::StackExhausted(_) => fault::ending(fault::STACK_OVERFLOW),
            _ => Ending::Stuck(found.to_string()),
        },
        other => Ending::Stuck(format!("{other:?}")),
    };
    let sp = machine.register(splc_irs::ssm::Register::Sp);
    let top = machine.memory().get(sp as usize).copied().unwrap_or(0);
    drop(machine);
    Run { outcome: Outcome { output, ending }, top, sp }
}
