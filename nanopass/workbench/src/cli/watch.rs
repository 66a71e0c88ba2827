//! The flags that look at each pass: dumps, verification and timing.

use super::arguments::Watching;
use super::narrow::Narrowing;
use super::{Failure, Session};
use crate::blame::{blame_inner_pass, blame_pass};
use crate::changes::{self, Outline, Part};
use crate::dump::{self, Header, Moment, Version};
use crate::selector::{Selector, labels};
use crate::{Compiler, Driver, Settings};
use nanopass::{AnyIr, Diagnostics, Observer, Pass, Pipeline};
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::time::Duration;

const ALL: &str = "all";

/// What a compilation is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The last IR. Any dumps go to standard output.
    Code,
    /// Nothing but the dumps, so it stops after the last, and gives the program as it is there.
    Dumps,
    /// A run, which needs standard output for itself. Any dumps go to standard error.
    Run,
}

impl Session<'_> {
    /// Compiles `program`, with the dumps, checks and timing that the flags ask for.
    pub fn compile(
        &self,
        compiler: &Compiler,
        program: AnyIr,
        goal: Goal,
    ) -> Result<AnyIr, Failure> {
        let (flags, driver, passes) =
            (&self.flags.watching, &*self.driver, compiler.pipeline.passes());
        if flags.function.is_some() && !self.flags.dumps_anything() {
            let message = "`--function` needs `--dump-after`, or another flag that dumps";
            return Err(Failure::usage(message));
        }
        let mut watcher = Watcher {
            flags,
            tool: driver.name(),
            settings: driver.settings(&compiler.context),
            labels: labels(passes),
            dump_before: positions(&flags.dump_before, passes, driver)?,
            dump_after: positions(&flags.dump_after, passes, driver)?,
            dump_inside: positions(&flags.dump_inside, passes, driver)?,
            narrowing: flags.function.as_deref().map(Narrowing::to),
            outline: None,
            dumps: if goal == Goal::Run { Box::new(io::stderr()) } else { Box::new(io::stdout()) },
            written: Ok(()),
            times: Vec::new(),
        };
        let needed = if goal == Goal::Dumps { watcher.passes_needed() } else { passes.len() };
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
        watcher.narrowing.map_or(Ok(()), Narrowing::conclude)?;
        Ok(program)
    }
}

fn positions(
    selectors: &[Selector],
    passes: &[Pass],
    driver: &dyn Driver,
) -> Result<BTreeSet<usize>, Failure> {
    let mut positions = BTreeSet::new();
    for selector in selectors {
        if selector.name == ALL {
            positions.extend(0..passes.len());
        } else if selector.check_known(passes).is_err()
            && selector.check_known(&driver.known_passes()).is_ok()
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
    tool: &'a str,
    settings: Settings,
    labels: Vec<String>,
    dump_before: BTreeSet<usize>,
    dump_after: BTreeSet<usize>,
    dump_inside: BTreeSet<usize>,
    narrowing: Option<Narrowing<'a>>,
    /// The program as it is now, under `--dump-changes`.
    outline: Option<Outline>,
    dumps: Box<dyn Write>,
    written: io::Result<()>,
    /// One for each pass that has run.
    times: Vec<(String, Duration)>,
}

impl Watcher<'_> {
    fn passes_needed(&self) -> usize {
        let after =
            self.dump_after.last().max(self.dump_inside.last()).map(|position| position + 1);
        let last = after.max(self.dump_before.last().copied());
        last.filter(|_| !self.flags.dump_changes).unwrap_or(self.labels.len())
    }

    fn outline(&mut self, program: &AnyIr) -> Outline {
        self.narrowing.as_mut().map_or_else(|| Outline::of(program), |it| it.outline(program))
    }

    fn dump(&mut self, program: &AnyIr, moment: Moment) {
        let mut header = Header::of(program, Some(moment), self.settings.clone());
        let Some(function) = &self.flags.function else {
            return self.write(&header.above(self.tool, program));
        };
        let outline = self.outline(program);
        let lines: Vec<_> = outline.parts.iter().flat_map(Part::lines).collect();
        if !lines.is_empty() {
            header.settings.set(dump::NARROWED, function);
            self.write(&header.above_text(self.tool, Version::Annotated, &lines.join("\n")));
        }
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
            self.dump(program, Moment::Before(self.labels[position].clone()));
        }
        if self.flags.dump_changes && position == 0 {
            self.outline = Some(self.outline(program));
        }
        Ok(())
    }

    fn after(&mut self, pass: &Pass, program: &AnyIr, time: Duration) -> Result<(), Diagnostics> {
        let position = self.times.len();
        self.times.push((pass.name().to_owned(), time));
        if self.dump_after.contains(&position) {
            self.dump(program, Moment::After(self.labels[position].clone()));
        }
        if let Some(old) = self.outline.take() {
            let new = self.outline(program);
            self.write(&changes::unified(&self.labels[position], &old, &new));
            self.outline = Some(new);
        }
        if self.flags.verify_each {
            program.verify().map_err(blame_pass)?;
        }
        Ok(())
    }

    fn looks_inside(&self, _: &Pass) -> bool {
        self.flags.verify_each || self.dump_inside.contains(&self.times.len())
    }

    fn inside(&mut self, _: &Pass, inner: &Pass, program: &AnyIr) -> Result<(), Diagnostics> {
        let position = self.times.len();
        if self.dump_inside.contains(&position) {
            self.dump(
                program,
                Moment::After(format!("{}/{}", self.labels[position], inner.name())),
            );
        }
        if self.flags.verify_each {
            program.verify().map_err(|complaint| blame_inner_pass(inner, complaint))?;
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
