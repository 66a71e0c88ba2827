//! Adding passes to a compiler from outside.
//!
//! A [`Plugin`] lists passes in Rust and where they go. [`serve`] instead turns one pass into an
//! executable that the compiler loads with `--plugin`.

pub(crate) mod external;

#[cfg(test)]
mod fuzz;
mod place;
mod protocol;
mod serve;
mod spans;

pub use place::Place;
pub use serve::serve;
pub use spans::Unclaimed;

use crate::Driver;
use crate::blame::blame_pass;
use nanopass::{Diagnostic, Pass, Pipeline, Span};

/// Changes to a pipeline. They are made in order, so one may name a pass that an earlier one adds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Plugin {
    insertions: Vec<(Place, Vec<Pass>)>,
}

impl Plugin {
    /// No changes yet.
    pub fn new() -> Plugin {
        Plugin::default()
    }

    /// Puts `passes` at `place`. The result of each is verified whenever it runs.
    pub fn with(mut self, place: Place, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        self.insert(place, passes.into_iter().map(verified).collect());
        self
    }

    /// Makes the changes to one of the pipelines of `driver`, and gives a warning for each whose
    /// place is only in another.
    pub fn apply(
        &self,
        pipeline: &mut Pipeline,
        driver: &dyn Driver,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut warnings = Vec::new();
        for (place, passes) in &self.insertions {
            let names: Vec<_> = passes.iter().map(|pass| format!("`{}`", pass.name())).collect();
            let what = if names.is_empty() { "nothing".to_owned() } else { names.join(", ") };
            let refuse =
                |why| Diagnostic::error(Span::NONE, format!("cannot put {what} {place}: {why}"));
            if place.insert(pipeline, passes) {
                pipeline.check().map_err(|error| refuse(error.to_string()))?;
            } else {
                place.anchor().check_known(&self.known_passes(driver)).map_err(refuse)?;
                let message = format!("{what} is left out: it goes {place}, which does not run");
                warnings.push(Diagnostic::warning(Span::NONE, message));
            }
        }
        Ok(warnings)
    }

    pub(crate) fn insert(&mut self, place: Place, passes: Vec<Pass>) {
        self.insertions.push((place, passes));
    }

    pub(crate) fn passes_mut(&mut self) -> impl Iterator<Item = &mut Pass> {
        self.insertions.iter_mut().flat_map(|(_, passes)| passes)
    }

    /// Every pass that some choice of flags runs, the compiler's first. Many appear more than once.
    pub(crate) fn known_passes(&self, driver: &dyn Driver) -> Vec<Pass> {
        let added = self.insertions.iter().flat_map(|(_, passes)| passes).cloned();
        driver.known_passes().into_iter().chain(added).collect()
    }
}

/// Ill-formed IR would otherwise be blamed on whichever of the compiler's passes trips over it.
fn verified(pass: Pass) -> Pass {
    let (name, description) = (pass.name().to_owned(), pass.description().to_owned());
    Pass::new(name, description, (pass.input(), pass.output()), move |program, context| {
        let result = pass.run(program, context)?;
        result.verify().map_err(blame_pass)?;
        Ok(result)
    })
}
