//! Naming a pass that may stand in a pipeline several times.

use nanopass::{Pass, Pipeline};
use rustc_hash::FxHashMap;
use std::fmt;

/// `NAME` for every run of a pass, or `NAME@2` for its second.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Selector {
    pub name: String,
    run: Option<usize>,
}

impl Selector {
    /// Where the runs that are meant stand in `passes`.
    pub(crate) fn positions(&self, passes: &[Pass]) -> Vec<usize> {
        let all = (0..passes.len()).filter(|&position| passes[position].name() == self.name);
        let is_meant = |run| self.run.is_none_or(|only| only == run);
        all.zip(1..).filter(|&(_, run)| is_meant(run)).map(|(position, _)| position).collect()
    }

    /// Like [`Self::positions`], but there must be one.
    pub(crate) fn require(&self, passes: &[Pass]) -> Result<Vec<usize>, String> {
        self.check_known(passes)?;
        let positions = self.positions(passes);
        if positions.is_empty() {
            let runs = passes.iter().filter(|pass| pass.name() == self.name).count();
            return Err(format!("there is no `{self}`; the last run is `{}@{runs}`", self.name));
        }
        Ok(positions)
    }

    /// Checks that one of `passes` has the name.
    pub(crate) fn check_known(&self, passes: &[Pass]) -> Result<(), String> {
        let pipeline = Pipeline::new(passes.iter().cloned());
        pipeline.find(&self.name).map(drop).map_err(|error| error.to_string())
    }
}

/// What dumps and the explorer call each of `passes`: `NAME` the first time, then `NAME@2` and so on.
pub(crate) fn labels(passes: &[Pass]) -> Vec<String> {
    let mut runs = FxHashMap::default();
    let label =
        |name: &str| match *runs.entry(name.to_owned()).and_modify(|run| *run += 1).or_insert(1) {
            1 => name.to_owned(),
            run => format!("{name}@{run}"),
        };
    passes.iter().map(Pass::name).map(label).collect()
}

impl From<&str> for Selector {
    fn from(text: &str) -> Selector {
        let numbered =
            text.rsplit_once('@').and_then(|(name, run)| Some((name, run.parse().ok()?)));
        let (name, run) = numbered.map_or((text, None), |(name, run)| (name, Some(run)));
        Selector { name: name.to_owned(), run }
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.run.map_or(Ok(()), |run| write!(f, "@{run}"))
    }
}
