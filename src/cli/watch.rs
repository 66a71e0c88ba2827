//! The flags that look at each pass: dumps, verification and timing.

use super::arguments::Watching;
use super::changes::{self, Outline};
use super::failure::Failure;
use crate::Compiler;
use crate::plugin::blame_pass;
use crate::plugin::dump::{self, Moment};
use crate::plugin::selector::{Selector, labels};
use nanopass::{AnyIr, Context, Diagnostics, Observer, Pass, Pipeline};
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::time::Duration;

const ALL: &str = "all";

/// Compiles `program` as the flags say, with any dumps going to `dumps`.
///
/// If only dumps are wanted, this stops after the last, and gives the program as it is there.
pub fn compile_watching(
    compiler: &Compiler,
    program: AnyIr,
    flags: &Watching,
    dumps: &mut dyn Write,
) -> Result<AnyIr, Failure> {
    let passes = compiler.pipeline.passes();
    let mut watcher = Watcher {
        flags,
        context: &compiler.context,
        labels: labels(passes),
        dump_before: positions(&flags.dump_before, passes)?,
        dump_after: positions(&flags.dump_after, passes)?,
        outline: None,
        dumps,
        written: Ok(()),
        times: Vec::new(),
    };
    let needed = watcher.passes_needed();
    let pipeline = Pipeline::new(passes[..needed].iter().cloned());
    let result = pipeline.run(program, &compiler.context, &mut watcher);
    if let (Ok(program), Some(next)) = (&result, passes.get(needed)) {
        watcher.before(next, program)?;
    }
    if flags.time_passes {
        super::to_stderr(&time_table(&watcher.times));
    }
    let program = result?;
    watcher.written.map_err(Failure::output)?;
    Ok(program)
}

fn positions(selectors: &[Selector], passes: &[Pass]) -> Result<BTreeSet<usize>, Failure> {
    let mut positions = BTreeSet::new();
    for selector in selectors {
        if selector.name == ALL {
            positions.extend(0..passes.len());
        } else if selector.check_known(passes).is_err()
            && selector.check_known(&Compiler::known_passes()).is_ok()
        {
            return Err(Failure::usage(format!(
                "the pass `{}` does not run with this command, language and flags",
                selector.name
            )));
        } else {
            positions.extend(selector.require(passes).map_err(Failure::usage)?);
        }
    }
    Ok(positions)
}

struct Watcher<'a> {
    flags: &'a Watching,
    context: &'a Context,
    labels: Vec<String>,
    dump_before: BTreeSet<usize>,
    dump_after: BTreeSet<usize>,
    /// The program as it is now, under `--dump-changes`.
    outline: Option<Outline>,
    dumps: &'a mut dyn Write,
    written: io::Result<()>,
    /// One for each pass that has run.
    times: Vec<(String, Duration)>,
}

impl Watcher<'_> {
    fn passes_needed(&self) -> usize {
        let after = self.dump_after.last().map(|position| position + 1);
        let last = after.max(self.dump_before.last().copied());
        last.filter(|_| self.flags.dumps_suffice && !self.flags.dump_changes)
            .unwrap_or(self.labels.len())
    }

    fn write(&mut self, text: &str) {
        if self.written.is_ok() {
            self.written = self.dumps.write_all(text.as_bytes()).and_then(|()| self.dumps.flush());
        }
    }
}

impl Observer for Watcher<'_> {
    fn before(&mut self, _: &Pass, program: &AnyIr) -> Result<(), Diagnostics> {
        let position = self.times.len();
        if self.dump_before.contains(&position) {
            let moment = Moment::Before(self.labels[position].clone());
            self.write(&dump::write(program, moment, self.context));
        }
        if self.flags.dump_changes && position == 0 {
            self.outline = Some(Outline::of(program));
        }
        Ok(())
    }

    fn after(&mut self, pass: &Pass, program: &AnyIr, time: Duration) -> Result<(), Diagnostics> {
        let position = self.times.len();
        self.times.push((pass.name().to_owned(), time));
        if self.dump_after.contains(&position) {
            let moment = Moment::After(self.labels[position].clone());
            self.write(&dump::write(program, moment, self.context));
        }
        if let Some(old) = self.outline.take() {
            let new = Outline::of(program);
            self.write(&changes::unified(&self.labels[position], &old, &new));
            self.outline = Some(new);
        }
        if self.flags.verify_each {
            program.verify().map_err(blame_pass)?;
        }
        Ok(())
    }
}

fn time_table(times: &[(String, Duration)]) -> String {
    let total = ("total".to_owned(), times.iter().map(|(_, time)| *time).sum());
    let line = |(name, time): &(String, Duration)| {
        format!("{:>10.3} ms  {name}\n", time.as_secs_f64() * 1e3)
    };
    times.iter().chain([&total]).map(line).collect()
}
