//! `--features`.

use crate::Language;
use crate::generate::{Feature, Features};
use nanopass::nearest;
use nanopass_workbench::cli::Failure;
use std::str::FromStr;

const SETS: [(&str, Features); 3] =
    [("common", Features::COMMON), ("all", Features::ALL), ("none", Features::of(&[]))];

#[derive(clap::Args)]
pub(super) struct FeatureFlag {
    /// What generated programs may use: NAME adds, -NAME removes, `all` and `none` start afresh
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(long_help = long_help())]
    features: Vec<Change>,
}

#[derive(Clone, Copy)]
enum Change {
    Start(Features),
    Add(Feature),
    Remove(Feature),
}

impl FeatureFlag {
    /// The common features, with the changes made in order.
    pub(super) fn choose(&self, language: Language) -> Result<Features, Failure> {
        let offered = Features::ALL.within(language);
        self.features.iter().try_fold(Features::COMMON, |features, change| match *change {
            Change::Add(feature) | Change::Remove(feature) if !offered.has(feature) => {
                Err(Failure::usage(format!(
                    "`{feature}` is not among the features of `{language}`: {offered}"
                )))
            }
            Change::Start(set) => Ok(set),
            Change::Add(feature) => Ok(features.with(feature)),
            Change::Remove(feature) => Ok(features.without(feature)),
        })
    }
}

impl FromStr for Change {
    type Err = String;

    fn from_str(word: &str) -> Result<Change, String> {
        if let Some(&(_, set)) = SETS.iter().find(|(name, _)| *name == word) {
            return Ok(Change::Start(set));
        }
        let name = word.strip_prefix(['-', '+']).unwrap_or(word);
        match Feature::from_keyword(name) {
            Some(feature) if word.starts_with('-') => Ok(Change::Remove(feature)),
            Some(feature) => Ok(Change::Add(feature)),
            None => Err(match nearest(name, Features::ALL.iter().map(Feature::keyword)) {
                Some((guess, ..=3)) => format!("there is no such feature; did you mean `{guess}`?"),
                _ => format!("the features are {}", Features::ALL),
            }),
        }
    }
}

fn long_help() -> String {
    let others = Features::COMMON.iter().fold(Features::ALL, Features::without);
    format!(
        "What generated programs may use: NAME adds, -NAME removes, `all` and `none` start afresh\n\n\
         On by default: {}\n\nOff by default: {others}",
        Features::COMMON
    )
}
