//! `splc FILE` and `splc check`.

use super::Session;
use crate::Language;
use nanopass::{AnyIr, Diagnostic, IrKind, Pipeline, Span};
use nanopass_workbench::cli::{Failure, Goal};
use splc_irs::middle::core;
use splc_irs::ssm::Assembly;
use splc_passes::Options;
use std::path::{Path, PathBuf};

pub(super) fn compile(
    session: &mut Session,
    path: &Path,
    output: Option<&Path>,
) -> Result<(), Failure> {
    refuse_to_overwrite_source(output)?;
    let (language, program) = session.read(path)?;
    let only_dumps = session.arguments.flags.dumps_anything() && output.is_none();
    let compiler = session.compiler(language, Options::JAVA_MEMORY)?;
    if only_dumps {
        return session.bench.compile(&compiler, program, Goal::Dumps).map(drop);
    }
    let program = session.bench.compile(&compiler, program, Goal::Code)?;
    if let Some(code) = program.downcast_ref() {
        let default = if path == "-" { "a.out".into() } else { path.with_extension("") };
        return super::native::link(session, language, code, output.unwrap_or(&default));
    }
    let default = if path == "-" { path.to_owned() } else { path.with_extension("ssm") };
    let assembly: Assembly = program.downcast()?;
    if assembly.needs_private_traps() {
        let warning =
            Diagnostic::warning(Span::NONE, "the Java machine lacks traps that this code needs");
        let mut warning = warning.with_note("`splc run` can run it");
        if language == Language::Spiral {
            warning = warning
                .with_note("`splc spiral` makes an executable, as the original compiler does");
        }
        session.bench.report(&warning);
    }
    let text = crate::running::source_map::annotated(&assembly, &session.bench.sources);
    session.bench.write(output.unwrap_or(&default), text.as_bytes())
}

/// The program may have come from such a file by standard input, and nothing would tell.
pub(super) fn refuse_to_overwrite_source(output: Option<&Path>) -> Result<(), Failure> {
    let names_a_source = |path: &&Path| {
        let extension = path.extension().unwrap_or_default();
        ["spl", "splb", "spiral", "l0"].iter().any(|each| extension.eq_ignore_ascii_case(each))
    };
    let source = output.filter(|output| output.is_file()).filter(names_a_source);
    source.map_or(Ok(()), |source| Err(Failure::overwriting(source)))
}

pub(super) fn check(session: &mut Session, paths: &[PathBuf]) -> Result<(), Failure> {
    session.for_each_file(paths, |session, path| {
        if super::ssm::is_assembly(path) {
            return super::ssm::load_image(session, path).map(drop);
        }
        let (language, program) = session.read(path)?;
        check_program(session, language, program)
    })
}

/// The front end finds every error, and plug-ins may have added to it.
pub(super) fn check_program(
    session: &Session,
    language: Language,
    program: AnyIr,
) -> Result<(), Failure> {
    let mut checker = session.compiler(language, Options::PLENTY_OF_MEMORY)?;
    let passes = checker.pipeline.passes();
    let last = passes.iter().position(|pass| pass.output() == IrKind::of::<core::Program>());
    checker.pipeline = Pipeline::new(passes[..last.map_or(passes.len(), |last| last + 1)].to_vec());
    session.bench.compile(&checker, program, Goal::Code).map(drop)
}
