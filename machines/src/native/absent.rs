//! What stands in for the back end in a build without the feature `native`.

use super::{Ending, LinkError, NOT_BUILT, Streams};
use nanopass::{Diagnostic, FileId, Grammar, Ir, IrInfo, Span, Symbol, pass};
use splc_irs::words;
use std::fmt;

/// Explains that this build has no native code.
#[pass]
pub fn generate_code(_: words::Program) -> Result<MachineCode, Diagnostic> {
    Err(Diagnostic::error(Span::NONE, NOT_BUILT))
}

/// Has no values, so nothing that takes one can be called.
#[derive(Clone)]
pub enum MachineCode {}

#[expect(missing_docs, reason = "the real type explains them")]
impl MachineCode {
    pub fn with_arguments(self, _: Vec<String>) -> MachineCode {
        self
    }

    pub fn run(&self, _: Streams) -> Ending {
        match *self {}
    }

    pub fn run_for(&self, _: u64, _: Streams) -> Result<Ending, Diagnostic> {
        match *self {}
    }

    pub fn memory(&self) -> u32 {
        match *self {}
    }
}

/// Would make an executable.
pub fn link(
    code: &MachineCode,
    _: impl Fn(Symbol) -> String,
    _: impl Fn(Span) -> Option<String>,
) -> Result<Vec<u8>, LinkError> {
    match *code {}
}

impl Ir for MachineCode {
    const INFO: &'static IrInfo = &IrInfo {
        name: "machine-code",
        description: "Instructions for this processor, which this build cannot make.",
        parent: None,
        grammar: Grammar::Text(""),
    };

    fn parse(_: &str, file: FileId) -> Result<MachineCode, Diagnostic> {
        Err(Diagnostic::error(Span::new(file, 0..0), NOT_BUILT))
    }

    fn size(&self) -> usize {
        match *self {}
    }
}

impl fmt::Display for MachineCode {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}
