//! The flags that look at each pass: dumps, verification and timing.

use super::arguments::Watching;
use super::failure::Failure;
use crate::Compiler;
use nanopass::{AnyIr, Diagnostic, Diagnostics, Observer, Pass, Severity};
use std::io::{self, Write};
use std::time::Duration;

const ALL: &str = "all";

/// Compiles `program` as the flags say, with any dumps going to `dumps`.
pub fn compile_watching(
    compiler: &Compiler,
    program: AnyIr,
    flags: &Watching,
    dumps: &mut dyn Write,
) -> Result<AnyIr, Failure> {
    for name in flags.dump_before.iter().chain(&flags.dump_after).filter(|&name| name != ALL) {
        compiler.pipeline.find(name)?;
    }
    let mut watcher =
        Watcher { flags, dumps: io::BufWriter::new(dumps), written: Ok(()), times: Vec::new() };
    let result = compiler.compile(program, &mut watcher);
    if flags.time_passes {
        super::to_stderr(&time_table(&watcher.times));
    }
    let program = result?;
    watcher.written.map_err(Failure::output)?;
    Ok(program)
}

struct Watcher<'a> {
    flags: &'a Watching,
    dumps: io::BufWriter<&'a mut dyn Write>,
    written: io::Result<()>,
    times: Vec<(String, Duration)>,
}

impl Watcher<'_> {
    fn dump(&mut self, wanted: &[String], moment: &str, pass: &Pass, program: &AnyIr) {
        if self.written.is_ok() && wanted.iter().any(|name| name == ALL || name == pass.name()) {
            let (ir, pass) = (program.kind().name(), pass.name());
            let written = writeln!(self.dumps, "; splc-ir 1 ir={ir} {moment}={pass}\n{program}\n");
            self.written = written.and_then(|()| self.dumps.flush());
        }
    }
}

impl Observer for Watcher<'_> {
    fn before(&mut self, pass: &Pass, program: &AnyIr) -> Result<(), Diagnostics> {
        self.dump(&self.flags.dump_before, "before", pass, program);
        Ok(())
    }

    fn after(&mut self, pass: &Pass, program: &AnyIr, time: Duration) -> Result<(), Diagnostics> {
        self.times.push((pass.name().to_owned(), time));
        self.dump(&self.flags.dump_after, "after", pass, program);
        if self.flags.verify_each {
            program.verify().map_err(blame_pass)?;
        }
        Ok(())
    }
}

fn blame_pass(mut complaint: Diagnostic) -> Diagnostic {
    complaint.severity = Severity::Bug;
    complaint.message = format!("gives ill-formed IR: {}", complaint.message);
    complaint
}

fn time_table(times: &[(String, Duration)]) -> String {
    let total = ("total".to_owned(), times.iter().map(|(_, time)| *time).sum());
    let line = |(name, time): &(String, Duration)| {
        format!("{:>10.3} ms  {name}\n", time.as_secs_f64() * 1e3)
    };
    times.iter().chain([&total]).map(line).collect()
}
