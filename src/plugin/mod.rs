//! Adding passes to splc from outside.
//!
//! A [`Plugin`] lists passes and where they go. [`Plugin::main`] is then the whole command line of
//! splc with those passes in it, and [`Plugin::compiler`] a compiler to test them with.
//!
//! ```no_run
//! use splc::plugin::{Plugin, irs::ssa};
//!
//! /// Says how large the program is.
//! #[nanopass::pass]
//! fn count_functions(program: &mut ssa::Program) {
//!     eprintln!("{} functions", program.functions.len());
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     Plugin::new().after("construct-ssa", [COUNT_FUNCTIONS]).main()
//! }
//! ```
//!
//! [`serve`] instead turns one pass into an executable that any splc can load with `--plugin`.

pub(crate) mod dump;
pub(crate) mod external;
pub(crate) mod selector;

#[cfg(test)]
mod fuzz;
mod place;
mod process;
mod protocol;
mod serve;
mod spans;

pub use place::Place;
pub use serve::serve;
pub use splc_irs as irs;
pub use splc_passes::optimise::Rule;
pub use splc_passes::{Level, Options};

use crate::{Compiler, Language};
use nanopass::{Diagnostic, Pass, Severity, Span};
use splc_passes::optimise::Rules;
use std::process::ExitCode;

/// Changes to the compiler. They are made in order, so one may name a pass that an earlier one adds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Plugin {
    insertions: Vec<(Place, Vec<Pass>)>,
    rules: Vec<Rule>,
}

impl Plugin {
    /// No changes yet.
    pub fn new() -> Plugin {
        Plugin::default()
    }

    /// Puts `passes` before the pass called `name`. See [`Place`] for passes that run repeatedly.
    pub fn before(self, name: &str, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        self.insert(Place::before(name), passes.into_iter().map(verified))
    }

    /// Puts `passes` after the pass called `name`.
    pub fn after(self, name: &str, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        self.insert(Place::after(name), passes.into_iter().map(verified))
    }

    /// Puts `passes` in place of the pass called `name`.
    pub fn instead_of(self, name: &str, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        self.insert(Place::instead_of(name), passes.into_iter().map(verified))
    }

    /// Gives the pass `simplify-algebra` more equations.
    pub fn rules(mut self, rules: &[Rule]) -> Plugin {
        self.rules.extend(rules);
        self
    }

    /// Does what the process's arguments say, as `splc` would with these changes.
    pub fn main(self) -> ExitCode {
        crate::cli::main_with(self)
    }

    /// [`Compiler::new`], with these changes.
    ///
    /// Passes whose place is only in another pipeline, as an optimisation's is at `-O0`, are left out.
    pub fn compiler(&self, language: Language, options: Options) -> Result<Compiler, Diagnostic> {
        let mut compiler = Compiler::new(language, options);
        self.apply(&mut compiler)?;
        Ok(compiler)
    }

    pub(crate) fn insert(mut self, place: Place, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        self.insertions.push((place, passes.into_iter().collect()));
        self
    }

    pub(crate) fn passes(&self) -> impl Iterator<Item = &Pass> {
        self.insertions.iter().flat_map(|(_, passes)| passes)
    }

    pub(crate) fn passes_mut(&mut self) -> impl Iterator<Item = &mut Pass> {
        self.insertions.iter_mut().flat_map(|(_, passes)| passes)
    }

    /// Every pass that some choice of flags runs, ours first. Many appear more than once.
    pub(crate) fn known_passes(&self) -> Vec<Pass> {
        Compiler::known_passes().into_iter().chain(self.passes().cloned()).collect()
    }

    /// Makes the changes, and gives a warning for each that has no place in this pipeline.
    pub(crate) fn apply(&self, compiler: &mut Compiler) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut warnings = Vec::new();
        for (place, passes) in &self.insertions {
            let names: Vec<_> = passes.iter().map(|pass| format!("`{}`", pass.name())).collect();
            let what = if names.is_empty() { "nothing".to_owned() } else { names.join(", ") };
            let refuse =
                |why| Diagnostic::error(Span::NONE, format!("cannot put {what} {place}: {why}"));
            if place.insert(&mut compiler.pipeline, passes) {
                compiler.pipeline.check().map_err(|error| refuse(error.to_string()))?;
            } else {
                place.anchor().check_known(&self.known_passes()).map_err(refuse)?;
                let message = format!("{what} is left out: it goes {place}, which does not run");
                warnings.push(Diagnostic::warning(Span::NONE, message));
            }
        }
        self.add_rules(compiler)?;
        Ok(warnings)
    }

    pub(crate) fn add_rules(&self, compiler: &mut Compiler) -> Result<(), Diagnostic> {
        if !self.rules.is_empty() {
            let rules = Rules::with(&self.rules)?;
            compiler.context = std::mem::take(&mut compiler.context).with(rules);
        }
        Ok(())
    }
}

/// Ill-formed IR would otherwise be blamed on whichever of our passes trips over it.
fn verified(pass: Pass) -> Pass {
    let (name, description) = (pass.name().to_owned(), pass.description().to_owned());
    Pass::new(name, description, (pass.input(), pass.output()), move |program, context| {
        let result = pass.run(program, context)?;
        result.verify().map_err(blame_pass)?;
        Ok(result)
    })
}

/// Turns a verifier's complaint into one against the pass that has just run.
pub(crate) fn blame_pass(mut complaint: Diagnostic) -> Diagnostic {
    complaint.severity = Severity::Bug;
    complaint.message = format!("gives ill-formed IR: {}", complaint.message);
    complaint
}
