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

pub use nanopass_workbench::plugin::Place;
pub use splc_irs as irs;
pub use splc_passes::optimise::Rule;
pub use splc_passes::{Level, Library, Options, Style, Warnings, shared};

use crate::workbench::Splc;
use crate::{Compiler, Language};
use nanopass::{Diagnostic, Pass, Pipeline, Span};
use std::process::ExitCode;

/// Changes to the compiler. They are made in order, so one may name a pass that an earlier one adds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Plugin {
    pub(crate) passes: nanopass_workbench::plugin::Plugin,
    pub(crate) rules: Vec<Rule>,
}

impl Plugin {
    /// No changes yet.
    pub fn new() -> Plugin {
        Plugin::default()
    }

    /// Puts `passes` before the pass called `name`. See [`Place`] for passes that run repeatedly.
    pub fn before(self, name: &str, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        Plugin { passes: self.passes.with(Place::before(name), passes), ..self }
    }

    /// Puts `passes` after the pass called `name`.
    pub fn after(self, name: &str, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        Plugin { passes: self.passes.with(Place::after(name), passes), ..self }
    }

    /// Puts `passes` in place of the pass called `name`.
    pub fn instead_of(self, name: &str, passes: impl IntoIterator<Item = Pass>) -> Plugin {
        Plugin { passes: self.passes.with(Place::instead_of(name), passes), ..self }
    }

    /// Gives the pass `simplify-algebra` more equations.
    pub fn rules(mut self, rules: &[Rule]) -> Plugin {
        self.rules.extend(rules);
        self
    }

    /// [`Compiler::new`], with these changes.
    ///
    /// Passes whose place is only in another pipeline, as an optimisation's is at `-O0`, are left out.
    pub fn compiler(&self, language: Language, options: Options) -> Result<Compiler, Diagnostic> {
        let splc = Splc { rules: self.rules.clone(), ..Splc::default() };
        let mut compiler = splc.with_rules(Compiler::new(language, options))?;
        self.passes.apply(&mut compiler.pipeline, &splc)?;
        Ok(compiler)
    }
}

/// The pass of splc that is called `name`, to run once more at a place of your own. Where front ends
/// share a name, this is SPL's; [`Language::front_end`] has the others.
pub fn pass_named(name: &str) -> Result<Pass, Diagnostic> {
    let known = Pipeline::new(Compiler::known_passes());
    known.find(name).cloned().map_err(|error| Diagnostic::error(Span::NONE, error.to_string()))
}

/// The `main` of an executable that offers `pass` to `splc --plugin`, to stand at `place`.
///
/// Standard output carries the answer, so the pass must print only to standard error.
pub fn serve(place: Place, pass: Pass) -> ExitCode {
    nanopass_workbench::plugin::serve(&Splc::default(), place, pass)
}
