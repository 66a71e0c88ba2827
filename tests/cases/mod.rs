//! Runs the programs in this folder and in `examples/` after every pass.
//!
//! A case is a source file with one expectation beside it. Expectations are model-labelled.
//!
//! | File | The program |
//! |---|---|
//! | `NAME.out` | finishes, and prints this |
//! | `NAME.trap` | prints this, and then faults |
//! | `NAME.ok` | is accepted |
//! | `NAME.err` | is rejected; the file says `line N: why` or `any: why` |
//!
//! `NAME.in` is its input, and `NAME.args` has an argument on each line. A folder that is named
//! after a language holds programs in that language.

use crate::support::files_in;
use nanopass::{AnyIr, Diagnostics, Ending, Input, Outcome};
use splc::check::{Summary, Text, Verdict, check};
use splc::{Compiler, Language, Sources};
use splc_passes::{Level, Options, Style};
use std::fs;
use std::path::PathBuf;

const STEP_BUDGET: u64 = 200_000_000;

#[test]
fn every_pass_at_o0_keeps_the_result() {
    each_case(&["out", "trap"], |case| case.run_after_every_pass(Level::O0));
}

#[test]
fn every_pass_at_o2_keeps_the_result() {
    each_case(&["out", "trap"], |case| case.run_after_every_pass(Level::O2));
}

#[test]
fn the_textbook_style_gives_the_same_result() {
    each_case(&["out", "trap"], Case::run_in_textbook_style);
}

#[test]
fn valid_programs_are_accepted() {
    each_case(&["ok"], |case| case.check().map_err(|errors| errors.to_string()));
}

#[test]
fn invalid_programs_are_rejected_on_the_right_line() {
    each_case(&["err"], |case| {
        let Err(errors) = case.check() else { return Err("it is accepted".to_owned()) };
        let spans = errors.0.iter().flat_map(|error| &error.labels).map(|label| label.span);
        let lines: Vec<usize> =
            spans.filter_map(|span| Some(case.sources.locate(span)?.line)).collect();
        let expected = fs::read_to_string(&case.expectation).unwrap();
        let line = expected
            .strip_prefix("line ")
            .map(|rest| rest.split(':').next().unwrap().parse().unwrap());
        let is_right = !errors.has_bug() && line.is_none_or(|line| lines.contains(&line));
        if is_right { Ok(()) } else { Err(format!("on lines {lines:?}: {errors}")) }
    });
}

struct Case {
    source: PathBuf,
    expectation: PathBuf,
    sources: Sources,
}

/// Judges every case that has one of these expectations, and reports all that fail.
fn each_case(kinds: &[&str], judge: impl Fn(&mut Case) -> Result<(), String>) {
    let (mut count, mut failures) = (0, Vec::new());
    let programs_in = |folder| files_in(folder, &["spl", "splb", "spiral", "l0"]);
    for source in ["tests/cases", "examples"].into_iter().flat_map(programs_in) {
        if let Some(expectation) =
            kinds.iter().map(|kind| source.with_extension(kind)).find(|it| it.exists())
        {
            count += 1;
            let mut case = Case { source, expectation, sources: Sources::default() };
            let result = nanopass::with_deep_stack(|| judge(&mut case));
            failures.extend(result.err().map(|why| format!("{}: {why}", case.source.display())));
        }
    }
    assert!(
        count > 0 && failures.is_empty(),
        "of {count} cases, these fail:\n{}",
        failures.join("\n")
    );
}

impl Case {
    fn read(&mut self) -> Result<(Language, AnyIr), Diagnostics> {
        let file = self.sources.load(&self.source).unwrap();
        let within = self.source.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap();
        let named = within.iter().find_map(|folder| Language::from_keyword(folder.to_str()?));
        let language =
            named.unwrap_or_else(|| Language::of_file(&self.source, self.sources[file].text()));
        Ok((language, splc::read(language, file, &mut self.sources)?))
    }

    fn check(&mut self) -> Result<(), Diagnostics> {
        let (language, program) = self.read()?;
        let checked = Compiler::checker(language, Options::default()).compile(program, &mut ());
        checked.map(drop).map_err(|failure| failure.diagnostics)
    }

    fn run_after_every_pass(&mut self, level: Level) -> Result<(), String> {
        let (language, program) = self.read().map_err(|errors| errors.to_string())?;
        let mut options = Options::default();
        options.level = level;
        let verdict =
            check(&Compiler::new(language, options), program, &self.input(), Text::RoundTrip);
        let Verdict::Agreed(Summary { outcome: Some(outcome), .. }) = verdict else {
            return Err(verdict.to_string());
        };
        self.compare(&outcome)
    }

    fn run_in_textbook_style(&mut self) -> Result<(), String> {
        let (language, program) = self.read().map_err(|errors| errors.to_string())?;
        if language.is_dynamic() {
            return Ok(());
        }
        let mut options = Options::default();
        options.style = Style::Textbook;
        let code = Compiler::new(language, options).compile(program, &mut ());
        let code = code.map_err(|failure| failure.diagnostics.to_string())?;
        self.compare(&splc::execute(&code, &self.input()).unwrap())
    }

    fn compare(&self, outcome: &Outcome) -> Result<(), String> {
        let should_fault = self.expectation.extension().is_some_and(|kind| kind == "trap");
        let is_right = matches!(outcome.ending, Ending::Fault(_)) == should_fault
            && outcome.output == fs::read(&self.expectation).unwrap();
        if is_right { Ok(()) } else { Err(format!("it {outcome}")) }
    }

    fn input(&self) -> Input {
        let beside = |extension| {
            fs::read_to_string(self.source.with_extension(extension)).unwrap_or_default()
        };
        let mut input = Input::with_budget(STEP_BUDGET);
        input.stdin = beside("in").into();
        input.arguments.push(self.source.display().to_string());
        input.arguments.extend(beside("args").lines().map(str::to_owned));
        input
    }
}
