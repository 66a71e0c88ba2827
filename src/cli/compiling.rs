//! The flags that set up the compiler, for every command.

use crate::workbench::{Choices, Splc};
use crate::{Language, Target};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use splc_passes::Level;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Compiling")]
pub(super) struct Compiling {
    /// The source language [default: from the file's extension]
    #[arg(long, global = true, value_parser = language_parser())]
    pub lang: Option<Language>,

    /// The machine to compile for [default: ssm, but Spiral and lang0 run natively]
    #[arg(long, global = true, value_parser = target_parser())]
    pub target: Option<Target>,

    /// How hard to optimise [default: 2]
    #[arg(short = 'O', global = true, value_parser = level_parser(), overrides_with = "level")]
    pub level: Option<Level>,

    /// Also look here for included files
    #[arg(short = 'I', global = true, value_name = "DIR")]
    pub include: Vec<PathBuf>,

    /// Words for code, heap and stack [default: 5000 when writing SPL as .ssm, otherwise plenty]
    #[arg(long, global = true, value_name = "WORDS", value_parser = clap::value_parser!(u32).range(1..=1 << 30))]
    pub memory: Option<u32>,

    /// Collect garbage at every allocation, to test the collector
    #[arg(long, global = true)]
    pub collect_always: bool,
}

impl Compiling {
    /// The compiler as these flags set it up.
    pub(super) fn splc(&self) -> Splc {
        let Compiling { lang, target, level, ref include, memory, collect_always } = *self;
        Splc {
            language: lang,
            target,
            choices: Choices { level, memory, collect_always },
            include_folders: include.clone(),
            ..Splc::default()
        }
    }
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    let names = PossibleValuesParser::new(Language::ALL.iter().map(|language| language.keyword()));
    names.try_map(|name| Language::from_keyword(&name).ok_or("unknown language"))
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    let names = PossibleValuesParser::new(Target::ALL.iter().map(|target| target.keyword()));
    names.try_map(|name| Target::from_keyword(&name).ok_or("unknown target")?.require())
}

fn level_parser() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(["0", "1", "2"]).map(|digit| match digit.as_str() {
        "0" => Level::O0,
        "1" => Level::O1,
        _ => Level::O2,
    })
}
