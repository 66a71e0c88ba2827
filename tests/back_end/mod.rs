//! The way from SSA to assembly, and the collector.

mod code;
mod generate;
mod labels;
mod memory;
mod runtime;
mod skipping;
mod stages;
mod verifiers;

use nanopass::{AnyIr, FileId, Input, Ir, Outcome, Pipeline};
use splc::Compiler;
use splc_irs::ssa;
use splc_passes::{Options, ssm, words};

fn options(memory: u32) -> Options {
    let mut options = Options::default();
    options.memory = memory;
    options
}

/// Only the back end, so that it sees just the SSA that a test wrote.
fn back_end(options: Options) -> Compiler {
    let passes = [words::pipeline(), ssm::pipeline(options.level)].concat();
    Compiler::of(Pipeline::new(passes), options)
}

fn parse(text: &str) -> AnyIr {
    let program = ssa::Program::parse(text, FileId(0)).unwrap();
    program.verify().unwrap();
    AnyIr::new(program)
}

fn run(program: &AnyIr) -> Outcome {
    splc::execute(program, &Input::with_budget(1_000_000_000)).unwrap()
}
