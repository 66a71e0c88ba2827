//! The native target.

mod arithmetic;
mod commands;
mod faults;
mod roots;
mod speed;

use nanopass::{AnyIr, FileId, Input, Ir, Outcome, Pipeline};
use proptest::strategy::ValueTree;
use splc::check::{Text, Verdict};
use splc::generate::{Dialect, programs};
use splc::{Compiler, Target, execute};
use splc_irs::ssa;
use splc_machines::native::{MachineCode, Streams};
use splc_passes::{Level, Options, words};

fn options(memory: u32, collect_always: bool) -> Options {
    let mut options = Options::default();
    (options.memory, options.collect_always) = (memory, collect_always);
    options
}

fn parse(functions: &str) -> AnyIr {
    let text = format!("(statics [] [] [] [])\n{functions}");
    let program = ssa::Program::parse(&text, FileId(0)).unwrap();
    program.verify().unwrap();
    AnyIr::new(program)
}

/// Runs only the back end, so that it sees just the SSA that a test wrote.
fn compile(functions: &str, options: Options) -> AnyIr {
    let passes = [words::pipeline(), Target::Native.back_end(options.level)].concat();
    Compiler::of(Pipeline::new(passes), options).compile(parse(functions), &mut ()).unwrap()
}

fn run(program: &AnyIr) -> Outcome {
    execute(program, &Input::with_budget(100_000_000)).unwrap()
}

#[test]
fn generated_programs_mean_the_same_after_every_pass() {
    for number in 0..36 {
        let program = programs(Dialect::Spl).numbered(number).current();
        let mut options =
            options([30_000, Options::PLENTY_OF_MEMORY][number as usize % 2], number % 4 < 2);
        options.level = [Level::O0, Level::O1, Level::O2][number as usize % 3];
        let text = if number % 5 == 0 { Text::RoundTrip } else { Text::Trust };
        let verdict =
            program.check(&Compiler::targeting(Target::Native, program.language, options), text);
        assert!(matches!(verdict, Verdict::Agreed(_)), "{verdict}{program:?}");
    }
}

#[test]
fn many_runs_give_back_what_they_take() {
    // Each run reserves 16 GiB, and a process has addresses for 8,192 of those.
    let code: MachineCode =
        compile("user function $start {\nb0:\n print-int 7\n return 0\n}", Options::default())
            .downcast()
            .unwrap();
    let mut output = Vec::new();
    for _ in 0..9_000 {
        code.run(Streams::Captured { input: &[], output: &mut output });
    }
    assert_eq!(output, [b'7'; 9_000]);
}

#[test]
fn an_edited_listing_is_refused() {
    let code = compile("user function $start {\nb0:\n return 0\n}", Options::default());
    let text = code.to_string();
    assert_eq!(code.kind().parse(&text, FileId(0)).unwrap().to_string(), text);
    let error =
        code.kind().parse(&text.replacen("block0:", "block0:\n  nop", 1), FileId(0)).unwrap_err();
    assert!(error.message.contains("has been edited"), "{}", error.message);
}
