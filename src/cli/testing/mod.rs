//! The commands that test another compiler.

mod features;
mod generate;
mod json;
mod progress;
mod report;
mod test;

use super::Session;
use crate::Target;
use nanopass_workbench::cli::Failure;
use std::path::Path;

const TEST_EXAMPLES: &str = "\
Examples:
  splc test --compiler './mine {input} -o {output}'
  splc test --compiler 'python3 main.py {input}' --generate 500 --features=-polymorphism
  splc test --compiler './mine {input} -o {output}' tests/ --json > marks.json";

const GENERATE_EXAMPLES: &str = "\
Examples:
  splc generate --seed 7
  splc generate --count 100 -o tests --features higher-order,-tuples";

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Test your own compiler against this one, and shrink the programs that it gets wrong
    #[command(after_help = TEST_EXAMPLES)]
    Test(test::Testing),
    /// Write random programs, with their expected output
    #[command(after_help = GENERATE_EXAMPLES)]
    Generate(generate::Generating),
}

pub(super) fn dispatch(session: &mut Session, command: &Command) -> Result<(), Failure> {
    if session.splc.target.is_some_and(|target| target != Target::Ssm) {
        return Err(Failure::usage("this command runs programs on the SSM only"));
    }
    match command {
        Command::Test(testing) => test::test(session, testing),
        Command::Generate(generating) => generate::generate(session, generating),
    }
}

/// `count` seeds, from `first` on.
fn seeds(first: u64, count: u32) -> impl Iterator<Item = u64> {
    (0..count).map(move |offset| first.wrapping_add(offset.into()))
}

fn make_folder(path: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(path).map_err(|error| Failure::io("make the folder", path, &error))
}

/// Reads a number of programs. All of their results are kept in memory.
fn count_parser(least: i64) -> impl clap::builder::TypedValueParser<Value = u32> {
    clap::value_parser!(u32).range(least..=1_000_000)
}
