//! What `splc check` would say of a document, in the editor's terms.

use super::Answer;
use super::workspace::{Kind, Program, Workspace};
use crate::workbench::Splc;
use crate::{Compiler, Language, Sources, advice, read, syntax};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, Uri};
use nanopass::{Diagnostic, Diagnostics, FileId, IrKind, Label, Pipeline, Severity, Span};
use nanopass_workbench::cli::{Failure, MOST_MESSAGES};
use splc_irs::middle::core;
use splc_passes::{Options, Warnings};

/// Checks the document at `uri`.
pub(super) fn of(workspace: &mut Workspace, uri: &Uri) -> Answer<Vec<lsp_types::Diagnostic>> {
    let mut program = workspace.program(workspace.document(uri)?);
    let (file, kind) = (program.file, program.kind);
    if program.sources[file].is_library() {
        return Ok(Vec::new());
    }
    let mut problems = match check(workspace.splc, &mut program) {
        // The warnings about another file show when that is open.
        Ok(warnings) => {
            warnings.into_iter().filter(|it| it.span().file == file).take(MOST_MESSAGES).collect()
        }
        Err(errors) => Failure::from(errors).diagnostics.0,
    };
    workspace.note_needs(uri, &program.sources);
    if let (Kind::Source(language), Some(last)) = (kind, problems.last_mut())
        && last.severity == Severity::Error
    {
        last.notes.extend(advice::on_dialect(language, file, &mut program.sources));
    }
    let lines = workspace.document(uri)?.lines();
    let convert = |problem: &Diagnostic| {
        let (span, message) = place(problem, file, &program.sources);
        let related = related(workspace, problem, file, &program.sources);
        lsp_types::Diagnostic {
            range: lines.range(span.bytes()),
            severity: Some(match problem.severity {
                Severity::Warning => DiagnosticSeverity::WARNING,
                _ => DiagnosticSeverity::ERROR,
            }),
            source: Some("splc".to_owned()),
            message,
            related_information: Some(related).filter(|related| !related.is_empty()),
            ..Default::default()
        }
    };
    Ok(problems.iter().map(convert).collect())
}

/// The warnings about `program`, or else its errors.
pub(super) fn check(splc: &Splc, program: &mut Program) -> Result<Vec<Diagnostic>, Diagnostics> {
    let Program { kind, file, sources } = program;
    match *kind {
        Kind::Source(language) => check_source(splc, language, *file, sources),
        Kind::Assembly => {
            let version = splc.choices.machine.unwrap_or_default();
            syntax::ssm::assemble(*file, &sources[*file], version).map(|(_, warnings)| warnings)
        }
    }
}

fn check_source(
    splc: &Splc,
    language: Language,
    file: FileId,
    sources: &mut Sources,
) -> Result<Vec<Diagnostic>, Diagnostics> {
    let (mut options, warnings) = (Options::default(), Warnings::default());
    options.ordering = splc.choices.ordering;
    let Compiler { pipeline, context } = Compiler::checker(language, options);
    // The passes after that would ask for a `main`, which an included file does not have.
    let passes =
        pipeline.passes().iter().take_while(|it| it.input() != IrKind::of::<core::Program>());
    Pipeline::new(passes.cloned())
        .run(
            read(language, file, sources)?,
            &context.with(warnings.clone()).with(splc.externs.clone()),
            &mut (),
        )
        .map_err(|failure| Failure::from(failure).diagnostics)?;
    Ok(warnings.take())
}

/// Where in `file` to show `problem`, and its whole text. One that lies in another file is shown
/// where `file` first names that.
fn place(problem: &Diagnostic, file: FileId, sources: &Sources) -> (Span, String) {
    let remark = problem.labels.first().map(|label| &label.message).filter(|it| !it.is_empty());
    let lines = std::iter::once(&problem.message).chain(remark).chain(&problem.notes);
    let text = lines.map(String::as_str).collect::<Vec<_>>().join("\n");
    match sources.locate(problem.span()) {
        Some(_) if problem.span().file == file => (problem.span(), text),
        Some(location) => {
            let name = location.path.file_stem().unwrap_or_default().to_string_lossy();
            let mention = sources[file].text().find(&*name).map_or(0..0, |at| at..at + name.len());
            (Span::new(file, mention), format!("{location}: {text}"))
        }
        None => (Span::new(file, 0..0), text),
    }
}

/// The other places that `problem` points to.
fn related(
    workspace: &Workspace,
    problem: &Diagnostic,
    file: FileId,
    sources: &Sources,
) -> Vec<DiagnosticRelatedInformation> {
    let convert = |Label { span, message, .. }: &Label| {
        let (uri, lines) = workspace.view(sources.get(span.file)?)?;
        let message = if message.is_empty() { &problem.message } else { message }.clone();
        Some(DiagnosticRelatedInformation {
            location: Location::new(uri, lines.range(span.bytes())),
            message,
        })
    };
    problem
        .labels
        .iter()
        .skip(usize::from(problem.span().file == file))
        .filter_map(convert)
        .collect()
}
