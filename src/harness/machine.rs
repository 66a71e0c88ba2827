//! Runs code that nobody vouches for: it gets no files, and only so many steps and bytes of output.

use super::error;
use nanopass::Diagnostic;
use splc_irs::SsmVersion;
use splc_irs::runtime::system::System;
use splc_machines::ssm::{
    Config, Ending, FaultKind, Finding, Image, LoadError, Machine, Outcome, Streams,
};
use std::io::{self, Write};

/// One run, before it is made.
pub(super) struct Job<'a> {
    pub image: &'a Image,
    pub version: SsmVersion,
    pub memory: usize,
    pub input: &'a [u8],
    pub max_steps: u64,
    pub max_output: usize,
}

pub(super) struct Run {
    pub output: Vec<u8>,
    pub outcome: Outcome,
}

impl Job<'_> {
    /// Gives the inner error if the code does not fit the machine, and the outer if the host fails.
    pub(super) fn run(&self) -> Result<Result<Run, LoadError>, Diagnostic> {
        let mut output = Bounded { bytes: Vec::new(), limit: self.max_output };
        let refused = |why: &dyn ToString| Err(error(why.to_string()));
        match self.load(&mut output, |mut machine| machine.run()) {
            Err(why @ LoadError::MemoryRefused { .. }) => refused(&why),
            Ok(Outcome { ending: Ending::Fault(fault), .. })
                if matches!(fault.kind, FaultKind::MemoryRefused { .. }) =>
            {
                refused(&fault)
            }
            result => Ok(result.map(|outcome| Run { output: output.bytes, outcome })),
        }
    }

    /// The first instruction that goes wrong, if the sanitizer can tell.
    pub(super) fn sanitize(&self) -> Option<Finding> {
        self.load(&mut io::sink(), |mut machine| machine.run_sanitized(self.image, None).1).ok()?
    }

    fn load<T>(
        &self,
        output: &mut dyn Write,
        run: impl FnOnce(Machine) -> T,
    ) -> Result<T, LoadError> {
        let (memory, max_steps) = (self.memory, Some(self.max_steps));
        let config = Config { memory, max_steps, allow_files: false, ..Config::default() };
        let streams = Streams { input: &mut &*self.input, output, errors: &mut io::sink() };
        let machine = Machine::new(self.image, &config, streams)?;
        Ok(run(machine.with_version(self.version).with_system(System::rehearsal(&[]))))
    }
}

/// Takes no more once it is full, which ends the run.
struct Bounded {
    bytes: Vec<u8>,
    limit: usize,
}

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.limit - self.bytes.len());
        self.bytes.extend(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
