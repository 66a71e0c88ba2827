//! What stands in for the back end in a build without the feature `native`, or not for Unix.

use super::{Calls, Ending, Fault, LinkError, NOT_BUILT, Role, Streams};
use nanopass::{Diagnostic, FileId, Grammar, Ir, IrInfo, Span, Symbol, pass};
use splc_irs::words;
use std::convert::Infallible;
use std::ffi::OsString;
use std::fmt;
use std::path::Path;

/// Explains that this build has no native code.
#[pass]
pub fn generate_code(_: words::Program) -> Result<MachineCode, Diagnostic> {
    Err(Diagnostic::error(Span::NONE, NOT_BUILT))
}

/// Has no values, so nothing that takes one can be called. The field is private, or its users
/// would be warned of unreachable code.
#[derive(Clone)]
pub struct MachineCode(Infallible);

#[expect(missing_docs, reason = "the real type explains them")]
impl MachineCode {
    pub fn with_arguments(self, _: Vec<String>) -> MachineCode {
        self
    }

    pub fn run(&self, _: Streams) -> Ending {
        match self.0 {}
    }

    pub fn run_for(&self, _: u64, _: Streams) -> Result<Ending, Diagnostic> {
        match self.0 {}
    }

    pub fn run_with_calls(
        &self,
        _: Option<u64>,
        _: Streams,
    ) -> Result<(Ending, Calls), Diagnostic> {
        match self.0 {}
    }

    pub fn memory(&self) -> u32 {
        match self.0 {}
    }
}

/// Would make executables.
#[derive(Default)]
#[non_exhaustive]
pub struct Linker;

#[expect(missing_docs, reason = "the real type explains them")]
impl Linker {
    pub fn new(_: Option<OsString>) -> Linker {
        Linker
    }

    pub fn add(&mut self, _: &Path) -> Result<(), LinkError> {
        Err(LinkError::Failed(NOT_BUILT.to_owned()))
    }

    pub fn externs(&self) -> Vec<Symbol> {
        Vec::new()
    }

    pub fn link(
        &self,
        code: &MachineCode,
        _: impl Fn(Fault) -> String,
        _: impl Fn(Span, Role) -> Option<String>,
    ) -> Result<Vec<u8>, LinkError> {
        match code.0 {}
    }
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
        match self.0 {}
    }
}

impl fmt::Display for MachineCode {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {}
    }
}
