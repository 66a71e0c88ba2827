//! The flags that set up the compiler, for every command.

use crate::workbench::{Choices, Splc};
use crate::{Language, Target};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use splc_irs::SsmVersion;
use splc_irs::spl::Ordering;
use splc_passes::{Level, Route, Style};
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Compiling")]
pub(super) struct Compiling {
    /// The source language [default: from the file's extension]
    #[arg(long, global = true, value_parser = one_of(Language::ALL, Language::keyword))]
    pub lang: Option<Language>,

    /// The machine to compile for [default: ssm, but Spiral and lang0 run natively]
    #[arg(long, global = true, value_parser = target_parser())]
    pub target: Option<Target>,

    /// How hard to optimise [default: 2]
    #[arg(short = 'O', global = true, value_parser = level_parser(&["0", "1", "2"]), overrides_with = "level")]
    pub level: Option<Level>,

    /// Also look here for included files
    #[arg(short = 'I', global = true, value_name = "DIR")]
    pub include: Vec<PathBuf>,

    /// Words for code, heap and stack [default: the machine's when writing SPL as .ssm, otherwise plenty]
    #[arg(long, global = true, value_name = "WORDS", value_parser = clap::value_parser!(u32).range(1..=1 << 30))]
    pub memory: Option<u32>,

    /// Collect garbage at every allocation, to test the collector
    #[arg(long, global = true)]
    pub collect_always: bool,

    /// `textbook` gives code that follows the course's schemes, to be read [default: optimised]
    #[arg(long, global = true, value_parser = one_of(Style::ALL, Style::keyword))]
    pub style: Option<Style>,

    /// The version of the SSM to compile for and to imitate [default: radboud-2.3]
    #[arg(long, global = true, value_parser = one_of(SsmVersion::ALL, SsmVersion::keyword))]
    pub machine: Option<SsmVersion>,

    /// How `<` orders lists and tuples [default: positional, with a warning]
    #[arg(long, global = true, value_parser = one_of(Ordering::ALL, Ordering::keyword))]
    pub ordering: Option<Ordering>,

    /// `cps` reaches SSA by way of continuation-passing style [default: direct]
    #[arg(long, global = true, value_parser = one_of(Route::ALL, Route::keyword))]
    pub route: Option<Route>,

    /// C, an object or an archive for Spiral's `extern` to call; implies `--target native`
    #[arg(long, global = true, value_name = "FILE")]
    pub link: Vec<PathBuf>,
}

impl Compiling {
    /// The compiler as these flags set it up.
    pub(super) fn splc(&self) -> Splc {
        let Compiling { level, memory, collect_always, style, machine, ordering, route, .. } =
            *self;
        Splc {
            language: self.lang,
            target: self.target.or((!self.link.is_empty()).then_some(Target::Native)),
            choices: Choices { level, memory, collect_always, style, machine, ordering, route },
            include_folders: self.include.clone(),
            ..Splc::default()
        }
    }
}

/// Takes the keyword of any of `values`.
fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    keyword: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().copied().map(keyword)).try_map(move |name| {
        values.iter().copied().find(|&value| keyword(value) == name).ok_or("unknown value")
    })
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    one_of(Target::ALL, Target::keyword).try_map(Target::require)
}

pub(super) fn level_parser(
    digits: &[&'static str],
) -> impl TypedValueParser<Value = Level> + use<> {
    PossibleValuesParser::new(digits.iter().copied()).map(|digit| match digit.as_str() {
        "0" => Level::O0,
        "1" => Level::O1,
        _ => Level::O2,
    })
}
