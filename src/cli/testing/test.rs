//! `test`.

use super::features::FeatureFlag;
use super::progress::Progress;
use super::report::Report;
use super::{Session, count_parser, json, make_folder, seeds};
use crate::Language;
use crate::harness::{
    Case, Contender, Conventions, Harness, INPUT, Origin, Specimen, Verdict, Workers, extension,
};
use nanopass_workbench::cli::{Failure, Status, to_stdout};
use nanopass_workbench::process::{CommandLine, parse_seconds};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

/// How many programs are generated if no file is given.
const DEFAULT_COUNT: u32 = 100;

/// The arguments of `test`.
#[derive(clap::Args)]
pub(crate) struct Testing {
    /// Your compiler; it reads {input}, and writes SSM code to {output} or else to standard output
    #[arg(long, value_name = "CMD", value_parser = parse_compiler)]
    compiler: CommandLine,

    /// Programs to test it on, or folders of them; NAME.in beside a program is its input
    #[arg(value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,

    /// How many programs to generate [default: 100, or none if files are given]
    #[arg(long, value_name = "N", value_parser = count_parser(0))]
    generate: Option<u32>,

    /// How many ill-typed programs to generate besides [default: a quarter as many]
    #[arg(long, value_name = "N", value_parser = count_parser(0))]
    ill_typed: Option<u32>,

    /// The number of the first generated program, as in `splc generate`
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    features: FeatureFlag,

    /// Compare outputs without their white space, even if the self-check sees no need
    #[arg(long)]
    ignore_white_space: bool,

    /// How long your compiler may take for one program
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,

    /// How long shrinking one program may take; 0 shrinks nothing
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    shrink_time: u64,

    /// Skip a file that takes splc's own code more steps than this
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,

    /// How many programs to compile at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Print the report as JSON, with a result for each program
    #[arg(long)]
    json: bool,

    /// Also write each shrunk program, and your code for it, to this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(super) fn test(session: &mut Session, testing: &Testing) -> Result<(), Failure> {
    let files = load_files(session, &testing.paths)?;
    let language =
        session.splc.language.or(files.first().map(|it| it.language)).unwrap_or(Language::Spl);
    let generated = testing.generated(language)?;
    testing.output.as_deref().map(make_folder).transpose()?;

    let mut conventions = Conventions::default();
    conventions.ignores_white_space = testing.ignore_white_space;
    let mut harness = Harness {
        splc: &session.splc,
        contender: Contender { command: testing.compiler.clone(), timeout: testing.timeout },
        conventions,
        language,
        features: testing.features.choose(language)?,
        max_steps: testing.max_steps,
        shrink_time: Duration::from_secs(testing.shrink_time),
        workers: testing.jobs.map_or_else(Workers::one_for_each_core, Workers),
    };
    let self_check = harness.check_conventions(!files.is_empty()).map_err(Failure::of_setup)?;

    // Files may be in a dialect of the compiler's own, but no generated program could pass.
    let generated = generated.into_iter().filter(|_| self_check.is_none());
    let origins = Vec::from_iter(files.into_iter().map(Origin::File).chain(generated));
    let progress = Progress::new(origins.len());
    let trials = harness.try_all(origins, |verdict| progress.count(verdict));
    let trials = trials.map_err(Failure::of_setup)?;
    let groups = harness.triage(&trials, |trial| progress.shrinking(&trial.case.path));
    drop(progress);

    let report = Report {
        notes: &harness.conventions.notes,
        self_check: self_check.as_ref(),
        trials: &trials,
        groups: &groups.map_err(Failure::of_setup)?,
    };
    let printed =
        to_stdout(if testing.json { json::of(&report) } else { report.to_string() }.as_bytes());
    testing.output.iter().try_for_each(|folder| save(session, &report, folder))?;
    // The status must tell of a failure even if nobody reads the report.
    if self_check.is_some() || !report.groups.is_empty() {
        return Err(Failure::silent(Status::Bug));
    }
    if trials.iter().all(|trial| matches!(trial.verdict, Verdict::Skipped(_))) {
        return Err(Failure::usage("nothing was tested"));
    }
    printed
}

impl Testing {
    fn generated(&self, language: Language) -> Result<Vec<Origin>, Failure> {
        let valid = self.generate.unwrap_or(if self.paths.is_empty() { DEFAULT_COUNT } else { 0 });
        let invalid = match self.ill_typed {
            Some(1..) if language.is_dynamic() => {
                return Err(Failure::usage(format!("no program is ill typed in `{language}`")));
            }
            None if !language.is_dynamic() => valid.div_ceil(4),
            count => count.unwrap_or(0),
        };
        let valid = seeds(self.seed, valid).map(|seed| Origin::Generated { seed });
        Ok(valid.chain(seeds(self.seed, invalid).map(|seed| Origin::IllTyped { seed })).collect())
    }
}

fn parse_compiler(text: &str) -> Result<CommandLine, String> {
    let command: CommandLine = text.parse()?;
    match command.mentions(INPUT) {
        true => Ok(command),
        false => {
            Err(format!("it must say where the source goes, as in '{text} {INPUT} {{output}}'"))
        }
    }
}

fn load_files(session: &mut Session, paths: &[PathBuf]) -> Result<Vec<Case>, Failure> {
    let mut cases = Vec::new();
    for given in paths {
        let found = match given.is_dir() {
            true => programs_in(given).map_err(|error| Failure::io("read", given, &error))?,
            false => vec![given.clone()],
        };
        if found.is_empty() {
            return Err(Failure::usage(format!("there are no programs in {}", given.display())));
        }
        for path in found {
            let (language, file) = session.open(&path)?;
            let beside = path.with_extension("in");
            let input = beside.is_file().then(|| fs::read(&beside)).transpose();
            let input =
                input.map_err(|error| Failure::io("read", &beside, &error))?.unwrap_or_default();
            let (text, is_saved) = (session.bench.sources[file].text().to_owned(), path.is_file());
            // A pipe can be read only once, so their compiler gets a copy.
            let path =
                if is_saved { path } else { format!("input.{}", extension(language)).into() };
            cases.push(Case { language, path, is_saved, text, input });
        }
    }
    Ok(cases)
}

/// The programs at any depth, in order. A link to a folder is not followed, since it could lead back.
fn programs_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let (entry, mut extensions) = (entry?, Language::ALL.iter().copied().map(extension));
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            programs.extend(programs_in(&path)?);
        } else if path
            .extension()
            .is_some_and(|own| extensions.any(|it| own.eq_ignore_ascii_case(it)))
        {
            programs.push(path);
        }
    }
    programs.sort();
    Ok(programs)
}

/// Writes `failure-1.spl`, and beside it what is needed to run it again.
fn save(session: &Session, report: &Report, folder: &Path) -> Result<(), Failure> {
    for (number, group) in (1..).zip(report.groups) {
        let Specimen { case, defect, .. } = &group.shrunk;
        let files = [
            (extension(case.language), Some(case.text.as_bytes())),
            ("in", Some(&*case.input).filter(|input| !input.is_empty())),
            ("out", defect.outputs.as_ref().map(|(expected, _)| &**expected)),
            ("ssm", defect.assembly.as_ref().map(String::as_bytes)),
        ];
        for (extension, bytes) in files {
            let path = folder.join(format!("failure-{number}.{extension}"));
            bytes.map(|bytes| session.bench.write(&path, bytes)).transpose()?;
        }
    }
    Ok(())
}
