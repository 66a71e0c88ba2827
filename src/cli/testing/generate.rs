//! `generate`.

use super::features::FeatureFlag;
use super::{Session, count_parser, make_folder, seeds};
use crate::Language;
use crate::harness::{Case, Expected, Reference, Sample, Workers};
use nanopass::Diagnostic;
use nanopass_workbench::cli::{Failure, to_stdout};
use std::path::PathBuf;

/// The arguments of `generate`.
#[derive(clap::Args)]
pub(crate) struct Generating {
    /// The number of the first program; a number always gives the same one
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// How many programs to write
    #[arg(long, value_name = "N", default_value_t = 1, requires = "output", value_parser = count_parser(1))]
    count: u32,

    /// The folder for the programs and their output [default: print one, with its output in a comment]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,

    #[command(flatten)]
    features: FeatureFlag,
}

/// A program, and what it prints.
struct Example {
    case: Case,
    output: Vec<u8>,
    faults: bool,
}

pub(super) fn generate(session: &mut Session, generating: &Generating) -> Result<(), Failure> {
    let language = session.splc.language.unwrap_or(Language::Spl);
    let features = generating.features.choose(language)?;
    let example = |reference: &Reference, seed| {
        let Sample { case, expected, .. } = Sample::generate(reference, language, features, seed)?;
        match expected {
            Expected::Run(run) => Ok(Example { case, output: run.output, faults: run.faults }),
            _ => Err(Diagnostic::bug("a generated program has no expected output")),
        }
    };
    let seeds = seeds(generating.seed, generating.count).collect();
    generating.output.as_deref().map(make_folder).transpose()?;
    let examples = Workers::one_for_each_core().map(&session.splc, seeds, example);

    for example in examples.map_err(Failure::of_setup)? {
        let Some(folder) = &generating.output else {
            return to_stdout(example.commented().as_bytes());
        };
        let Example { case, output, faults } = example;
        let path = folder.join(&case.path);
        session.bench.write(&path, case.text.as_bytes())?;
        session.bench.write(&path.with_extension(if faults { "trap" } else { "out" }), &output)?;
        if !case.input.is_empty() {
            session.bench.write(&path.with_extension("in"), &case.input)?;
        }
    }
    Ok(())
}

impl Example {
    /// The program, and then a comment that says what it does.
    fn commented(&self) -> String {
        let marker = if self.case.language == Language::Spiral { ";" } else { "//" };
        let mut lines = Vec::new();
        if !self.case.input.is_empty() {
            lines.push("It reads input, which `-o DIR` writes too.");
        }
        lines.push(if self.faults { "It prints this, and then faults:" } else { "It prints:" });
        let output = String::from_utf8_lossy(&self.output);
        lines.extend(output.lines());
        let comment = String::from_iter(lines.iter().map(|line| format!("{marker} {line}\n")));
        format!("{}\n\n{comment}", self.case.text.trim_end())
    }
}
