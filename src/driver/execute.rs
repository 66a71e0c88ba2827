//! Runs a program at any stage of the pipeline.

use nanopass::{AnyIr, Ending, Input, Outcome};
use splc_irs::fault;
use splc_irs::runtime::system::System;
use splc_irs::ssm::{self, Assembly};
use splc_machines::ssm::{self as machine, Config, FaultKind, Machine, Streams, assemble};
use std::io;

/// Runs `program` on its IR's interpreter, or on the machine that it is code for.
/// An IR that has no meaning yet, such as one from before type inference, gives nothing.
pub fn execute(program: &AnyIr, input: &Input) -> Option<Outcome> {
    if let Some(code) = program.downcast_ref::<ssm::Program>() {
        Some(execute_on_ssm(&code.clone().into_assembly(), input))
    } else if let Some(assembly) = program.downcast_ref() {
        Some(execute_on_ssm(assembly, input))
    } else {
        program.run(input)
    }
}

fn execute_on_ssm(assembly: &Assembly, input: &Input) -> Outcome {
    let mut output = Vec::new();
    let ending = match assemble(&assembly.to_string()) {
        Err(errors) => {
            Ending::Stuck(errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "))
        }
        Ok(image) => {
            let memory = assembly.memory() as usize;
            let config = Config { memory, max_steps: Some(input.max_steps), ..Config::default() };
            let streams = Streams {
                input: &mut &input.stdin[..],
                output: &mut output,
                errors: &mut io::sink(),
            };
            let system = System::rehearsal(&input.arguments);
            let machine = Machine::new(&image, &config, streams);
            match machine.map(|machine| machine.with_system(system).run().ending) {
                Ok(machine::Ending::Halted) => Ending::Finished,
                Ok(machine::Ending::Fault(found)) => match program_fault(&found.kind) {
                    Some(message) => fault::ending(message),
                    None if matches!(found.kind, FaultKind::MemoryRefused(..)) => {
                        Ending::Exhausted(found.to_string())
                    }
                    None => Ending::Stuck(found.to_string()),
                },
                Ok(_) => fault::step_limit(),
                Err(error) => Ending::Exhausted(error.to_string()),
            }
        }
    };
    Outcome { output, ending }
}

/// What a fault of the machine is called in a compiled program, on every target. Any other fault
/// means that the code is wrong.
pub(crate) fn program_fault(kind: &FaultKind) -> Option<&str> {
    match kind {
        FaultKind::Reported(message) => Some(message),
        FaultKind::BadAddress(_) => Some(fault::BAD_ADDRESS),
        FaultKind::StackExhausted(_) => Some(fault::STACK_OVERFLOW),
        FaultKind::HeapExhausted(_) => Some(fault::OUT_OF_MEMORY),
        FaultKind::DivisionByZero => Some(fault::DIVISION_BY_ZERO),
        FaultKind::EndOfInput | FaultKind::Io(_) => Some(fault::BAD_INPUT),
        _ => None,
    }
}
