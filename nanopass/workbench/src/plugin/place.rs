use crate::selector::Selector;
use nanopass::{Pass, Pipeline};
use std::fmt;

nanopass::keywords! {
    /// How a place relates to the pass that it names.
    pub enum Side { Before = "before", After = "after", Instead = "instead-of" }
}

/// Where in the pipeline a pass goes.
///
/// Some passes run several times. `NAME@2` means the second run. `NAME` alone means the first,
/// except that [`Place::instead_of`] then replaces them all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    side: Side,
    anchor: Selector,
}

impl Place {
    /// Just before the pass called `name`.
    pub fn before(name: &str) -> Place {
        Place { side: Side::Before, anchor: name.into() }
    }

    /// Just after the pass called `name`.
    pub fn after(name: &str) -> Place {
        Place { side: Side::After, anchor: name.into() }
    }

    /// In place of the pass called `name`.
    pub fn instead_of(name: &str) -> Place {
        Place { side: Side::Instead, anchor: name.into() }
    }

    /// Reads what [`Place::spelling`] writes.
    pub(super) fn parse(text: &str) -> Option<Place> {
        let (side, name) = text.split_once(':')?;
        Some(Place { side: Side::from_keyword(side)?, anchor: name.into() })
    }

    /// As in `after:construct-ssa`.
    pub(super) fn spelling(&self) -> String {
        format!("{}:{}", self.side, self.anchor)
    }

    pub(super) fn anchor(&self) -> &Selector {
        &self.anchor
    }

    /// Puts `new` here, and says whether `pipeline` has this place.
    pub(super) fn insert(&self, pipeline: &mut Pipeline, new: &[Pass]) -> bool {
        let mut passes = pipeline.passes().to_vec();
        let mut positions = self.anchor.positions(&passes);
        if self.side != Side::Instead {
            positions.truncate(1);
        }
        for &position in positions.iter().rev() {
            let replaced = match self.side {
                Side::Before => position..position,
                Side::After => position + 1..position + 1,
                Side::Instead => position..position + 1,
            };
            passes.splice(replaced, new.iter().cloned());
        }
        *pipeline = Pipeline::new(passes);
        !positions.is_empty()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} `{}`", self.side.keyword().replace('-', " "), self.anchor)
    }
}
