//! The flags that change the pipeline: `--plugin` and `--skip-pass`.

use super::Session;
use super::failure::{Failure, Status};
use super::messages::{MessageFormat, report};
use crate::Sources;
use crate::plugin::external;
use nanopass::{Diagnostic, IrKind, Pass, Pipeline, nearest};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

impl Session<'_> {
    /// Shakes hands with each `--plugin`, and puts every plug-in under the time limit.
    pub fn load_plugins(&mut self) -> Result<(), Failure> {
        let flags = self.flags;
        for pass in self.plugin.passes_mut() {
            *pass = with_time_limit(pass.clone(), flags.plugin_timeout, flags.message_format);
        }
        for spec in &flags.plugin {
            let loaded =
                external::load(&self.driver, spec, flags.plugin_timeout, self.known_passes());
            let (place, pass) = loaded.map_err(Failure::of_setup)?;
            self.plugin.insert(place, vec![pass]);
        }
        Ok(())
    }

    /// Adds the plug-ins' passes and removes those that are switched off. Gives any warnings.
    pub fn customise(&self, pipeline: &mut Pipeline) -> Result<Vec<Diagnostic>, Failure> {
        let warnings = self.plugin.apply(pipeline, &*self.driver).map_err(Failure::of_setup)?;
        self.skip_passes(pipeline)?;
        Ok(warnings)
    }

    pub(super) fn skip_passes(&self, pipeline: &mut Pipeline) -> Result<(), Failure> {
        let passes = pipeline.passes();
        let mut skipped = Vec::new();
        for selector in &self.flags.skip_pass {
            if pipeline.find(&selector.name).is_ok() {
                skipped.extend(selector.require(passes).map_err(Failure::usage)?);
            } else {
                // A pass of another level or language is off already.
                selector.check_known(&self.known_passes()).map_err(Failure::usage)?;
            }
        }
        let is_skipped = |position: &usize| skipped.contains(position);
        let (off, on): (Vec<_>, Vec<_>) = (0..passes.len()).partition(is_skipped);
        // Neighbours that convert to an IR and back can go together.
        for neighbours in off.chunk_by(|one, other| one + 1 == *other) {
            let (first, last) = (&passes[neighbours[0]], &passes[neighbours[neighbours.len() - 1]]);
            if first.input() != last.output() {
                let converts = |pass: &&Pass| pass.input() != pass.output();
                let needed = neighbours.iter().map(|&each| &passes[each]).find(converts);
                let needed = needed.unwrap_or(first);
                return Err(Failure::usage(format!(
                    "`{}` cannot be skipped: it turns the IR `{:?}` into `{:?}`, which is needed next",
                    needed.name(),
                    needed.input(),
                    needed.output()
                )));
            }
        }
        *pipeline = Pipeline::new(on.iter().map(|&position| passes[position].clone()));
        Ok(())
    }

    /// The IR called `name`, in any pipeline.
    pub(super) fn find_ir(&self, name: &str) -> Result<IrKind, String> {
        let irs = Pipeline::new(self.known_passes()).irs();
        irs.iter().copied().find(|ir| ir.name() == name).ok_or_else(|| {
            let guess = nearest(name, irs.iter().map(|ir| ir.name())).filter(|guess| guess.1 <= 3);
            match guess {
                Some((guess, _)) => format!("there is no IR `{name}`; did you mean `{guess}`?"),
                None => format!("there is no IR `{name}`; `{} irs` lists them", self.driver.name()),
            }
        })
    }
}

/// A pass in our own process cannot be stopped, so one that hangs ends the process.
fn with_time_limit(pass: Pass, limit: Duration, format: MessageFormat) -> Pass {
    let (name, description) = (pass.name().to_owned(), pass.description().to_owned());
    Pass::new(name, description, (pass.input(), pass.output()), move |program, context| {
        let (_running, watchdog) = mpsc::channel::<()>();
        let name = pass.name().to_owned();
        let watch = move || {
            if watchdog.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                let message = format!(
                    "the plug-in's pass `{name}` did not finish within {limit:?}; \
                     `--plugin-timeout` allows more"
                );
                report(&Diagnostic::bug(message), &Sources::default(), format);
                std::process::exit(Status::Bug as i32);
            }
        };
        // A host that has no thread to spare can still run the pass.
        _ = std::thread::Builder::new().spawn(watch);
        pass.run(program, context)
    })
}
