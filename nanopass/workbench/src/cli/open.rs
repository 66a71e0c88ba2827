//! The program that a command is about, which is either source text or a dump.

use super::{Failure, Session};
use crate::dump::{self, Dump, Header, Moment};
use crate::selector::labels;
use crate::{Compiler, Settings, Variant};
use nanopass::{AnyIr, Diagnostic, FileId, Pipeline, Severity, Span};
use std::path::Path;

/// A program, and where it comes from.
pub(super) struct Subject {
    pub file: FileId,
    pub program: AnyIr,
    /// If it is a dump, it enters the pipeline where this says.
    pub header: Option<Header>,
}

impl Session<'_> {
    pub(super) fn open(&mut self, path: &Path) -> Result<Subject, Failure> {
        let file = self.load(path)?;
        let (tool, text) = (self.driver.name(), self.sources[file].text());
        if !dump::is_dump(tool, text) {
            let program = self.driver.read(file, &mut self.sources)?;
            return Ok(Subject { file, program, header: None });
        }
        match &dump::split(tool, text, file)?[..] {
            [dump] => {
                Ok(Subject { file, program: self.parse(dump)?, header: Some(dump.header.clone()) })
            }
            several => Err(Failure::usage(format!(
                "{} has {} dumps; `{tool} opt --from PASS` picks one",
                path.display(),
                several.len()
            ))),
        }
    }

    /// The program in `dump`, which is well formed.
    pub(super) fn parse(&self, dump: &Dump) -> Result<AnyIr, Diagnostic> {
        let ir = self.find_ir(&dump.header.ir).map_err(|why| Diagnostic::error(dump.span, why))?;
        let file = dump.span.file;
        // With blanks in place of what comes before, spans point into the whole file.
        let text = " ".repeat(dump.bytes.start - 1)
            + "\n"
            + &self.sources[file].text()[dump.bytes.clone()];
        let program = ir.parse(&text, file)?;
        program.verify().map_err(|mut complaint| {
            // Verifiers expect to be blaming a pass, but this is the user's input.
            complaint.severity = Severity::Error;
            if let Some(main) = complaint.labels.first_mut() {
                main.span = main.span.or(Span::new(file, dump.bytes.start..dump.bytes.start));
            }
            complaint
        })?;
        Ok(program)
    }

    /// The compiler that the flags ask for, for the program in `file`.
    pub(super) fn compiler(
        &self,
        file: FileId,
        header: Option<&Header>,
    ) -> Result<Compiler, Failure> {
        let compiler = self.driver.compiler(&self.sources[file], &recorded(header));
        let mut compiler = compiler.map_err(Failure::of_setup)?;
        self.customise(&mut compiler.pipeline)?.iter().for_each(|warning| self.report(warning));
        enter(&mut compiler.pipeline, header)?;
        Ok(compiler)
    }

    /// Every way to compile it that is to be checked. The first is [`Self::compiler`], with no flags.
    pub(super) fn variants(
        &self,
        file: FileId,
        header: Option<&Header>,
    ) -> Result<Vec<Variant>, Failure> {
        let first = Variant { flags: String::new(), compiler: self.compiler(file, header)? };
        let variants = self.driver.variants(&self.sources[file], &recorded(header));
        let mut variants = variants.map_err(Failure::of_setup)?;
        for Variant { compiler, .. } in &mut variants {
            self.customise(&mut compiler.pipeline)?;
            enter(&mut compiler.pipeline, header)?;
        }
        variants.insert(0, first);
        Ok(variants)
    }
}

fn recorded(header: Option<&Header>) -> Settings {
    header.map(|header| header.settings.clone()).unwrap_or_default()
}

/// Drops the passes that a dump has behind it. If it does not say, or names a pass that these flags
/// do not run, it goes on at the first that takes its IR.
fn enter(pipeline: &mut Pipeline, header: Option<&Header>) -> Result<(), Failure> {
    let Some(Header { ir, moment, .. }) = header else { return Ok(()) };
    let (passes, labels) = (pipeline.passes(), labels(pipeline.passes()));
    let position = |pass: &String| labels.iter().position(|label| label == pass);
    let named = match moment {
        Some(Moment::Before(pass)) => position(pass),
        Some(Moment::After(pass)) => position(pass).map(|position| position + 1),
        None => None,
    };
    let fits = |&start: &usize| match passes.get(start) {
        Some(next) => next.input().name() == ir,
        None => passes.last().is_some_and(|last| last.output().name() == ir),
    };
    let start = named.into_iter().chain(0..=passes.len()).find(fits).ok_or_else(|| {
        Failure::usage(format!("with these flags, no pass takes or gives the IR `{ir}`"))
    })?;
    *pipeline = Pipeline::new(passes[start..].iter().cloned());
    Ok(())
}
