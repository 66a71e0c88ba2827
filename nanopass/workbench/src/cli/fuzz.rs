//! `fuzz`.

use super::checking::{charge, quietly};
use super::list::table;
use super::{Failure, Session, Status, to_stdout};
use crate::fuzz::{Counterexample, DEFAULT_BUDGET, FILE_NAME, Fuzzer, Program, Row, Tally};
use crate::{Generator, derived};
use nanopass::{Diagnostic, Input, Pipeline, Span};
use proptest::strategy::{BoxedStrategy, Strategy};
use std::path::{Path, PathBuf};

/// How much of the generated programs' input a report shows.
const SHOWN_INPUT_BYTES: usize = 80;

/// The arguments of `fuzz`.
#[derive(clap::Args)]
pub struct Fuzzing {
    /// How many programs to check
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,

    /// The number of the first program; a number always gives the same one
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Give up on a run after this many steps [default: as suits the programs]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Where to write a program on which a pass is wrong [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub(super) fn fuzz(session: &mut Session, fuzzing: &Fuzzing) -> Result<(), Failure> {
    let file = session.sources.add_library(FILE_NAME, "");
    let variants = session.variants(file, None)?;
    let pipeline = &variants[0].compiler.pipeline;
    let (programs, mut input) = match session.driver.generator().map_err(Failure::of_setup)? {
        Some(Generator { programs, input }) => (programs.prop_map(Program::Source).boxed(), input),
        None => (derived_programs(pipeline)?, Input::with_budget(DEFAULT_BUDGET)),
    };
    input.max_steps = fuzzing.max_steps.unwrap_or(input.max_steps);

    let fuzzer = Fuzzer { driver: &*session.driver, variants: &variants, programs, input };
    let mut tally = Tally::of(pipeline);
    for number in (0..fuzzing.count).map(|offset| fuzzing.seed.wrapping_add(offset)) {
        let found = quietly(|| fuzzer.examine(number, &mut tally))?.map_err(Failure::of_setup)?;
        if let Some(found) = found {
            return Err(accuse(session, fuzzing, number, &found, &fuzzer.input));
        }
    }
    if let Some((_, errors)) = tally.rejected.first() {
        if tally.rejected.len() as u64 == fuzzing.count {
            let message = "nothing was checked, as every program is rejected";
            let error = Diagnostic::error(Span::NONE, message).with_note(errors.to_string());
            return Err(Failure::new(Status::Usage, error));
        }
        let warning =
            Diagnostic::warning(Span::NONE, "some programs are rejected; this is the first reason");
        session.report(&warning.with_note(errors.to_string()));
    }
    to_stdout(report(&tally).as_bytes())
}

fn derived_programs(pipeline: &Pipeline) -> Result<BoxedStrategy<Program>, Failure> {
    let ir =
        pipeline.passes().first().ok_or_else(|| Failure::usage("there are no passes"))?.input();
    let terms = derived::programs(ir).ok_or_else(|| {
        Failure::usage(format!(
            "programs cannot be derived from the IR `{ir:?}`, so the language must supply them"
        ))
    })?;
    Ok(terms.prop_map(move |term| Program::Derived(ir, term)).boxed())
}

/// Writes the program, and gives the failure that names the pass.
fn accuse(
    session: &Session,
    fuzzing: &Fuzzing,
    number: u64,
    found: &Counterexample,
    input: &Input,
) -> Failure {
    let mut error = charge(&found.finding, found.variant);
    if found.needs_input {
        let shown = &input.stdin[..input.stdin.len().min(SHOWN_INPUT_BYTES)];
        let text = String::from_utf8_lossy(shown);
        error = error.with_note(format!("the program's input starts with {text:?}"));
    }
    let tool = session.driver.name();
    error = error.with_note(format!(
        "the program is shrunk from number {number}; `{tool} verify` with the same flags takes it"
    ));
    let mut failure = Failure::new(Status::Bug, error);
    // The status must tell of the finding even if the program cannot be written.
    let path = fuzzing.output.as_deref().unwrap_or(Path::new("-"));
    if let Err(unwritten) = session.write(path, found.text.as_bytes()) {
        failure.diagnostics.0.extend(unwritten.diagnostics.0);
    }
    failure
}

fn report(tally: &Tally) -> String {
    let Tally { agreed, faulted, inconclusive, rejected, passes, rules, .. } = tally;
    let total = tally.programs();
    let cells = |Row { name, programs, times }: &Row| {
        let share = format!("{:>4}%", 100 * programs / total);
        vec![name.clone(), format!("{programs:>8}"), share, format!("{times:>8}")]
    };
    let section = |kind: &str, rows: &[Row]| {
        let heading = [kind, "programs", "share", "   times"].map(str::to_owned).to_vec();
        let text = table([heading].into_iter().chain(rows.iter().map(cells)));
        if rows.is_empty() { String::new() } else { text + "\n" }
    };
    let doubts =
        inconclusive.iter().map(|(seed, why)| format!("seed {seed} is inconclusive: {why}\n"));
    let rejections = rejected.iter().map(|(seed, errors)| {
        format!("seed {seed} is rejected: {}\n", errors.0.first().map_or("", |it| &it.message))
    });
    format!(
        "{}{}{}no pass is wrong on {total} programs: {agreed} agree ({faulted} of them in a fault), \
         {} are inconclusive, {} are rejected\n",
        section("pass", passes),
        section("rule", rules),
        String::from_iter(doubts.chain(rejections)),
        inconclusive.len(),
        rejected.len(),
    )
}
