//! The requests that change no name: definition, references, hover, inlay hints and formatting.

use super::Answer;
use super::names::Names;
use super::workspace::{Kind, Program, Workspace};
use crate::syntax::ssm;
use lsp_types::{
    DocumentFormattingParams, GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverContents,
    HoverParams, InlayHint, InlayHintKind, InlayHintParams, Location, MarkupContent, MarkupKind,
    ReferenceParams, TextDocumentPositionParams, TextEdit,
};
use nanopass::Span;

/// The name at the editor's cursor.
pub(super) struct Cursor {
    /// Those of the whole program.
    pub names: Names,
    pub mention: Span,
    pub definition: Span,
}

impl Cursor {
    /// There is none if the cursor is not on a name that has a definition.
    pub(super) fn at(
        workspace: &Workspace,
        at: &TextDocumentPositionParams,
    ) -> Answer<Option<Cursor>> {
        let document = workspace.document(&at.text_document.uri)?;
        let program = workspace.program(document);
        let (file, names) = (program.file, Names::of(program));
        let found = names.at(file, document.lines().offset(at.position));
        Ok(found.map(|(mention, definition)| Cursor { names, mention, definition }))
    }
}

pub(super) fn definition(
    workspace: &Workspace,
    params: GotoDefinitionParams,
) -> Answer<Option<GotoDefinitionResponse>> {
    let cursor = Cursor::at(workspace, &params.text_document_position_params)?;
    let found = cursor.and_then(|it| locations(workspace, &it.names, &[it.definition]).pop());
    Ok(found.map(GotoDefinitionResponse::Scalar))
}

pub(super) fn references(
    workspace: &Workspace,
    params: ReferenceParams,
) -> Answer<Option<Vec<Location>>> {
    let cursor = Cursor::at(workspace, &params.text_document_position)?;
    Ok(cursor.map(|Cursor { names, definition, .. }| {
        let is_wanted =
            |&mention: &Span| mention != definition || params.context.include_declaration;
        let mentions: Vec<_> = names.mentions_of(definition).filter(is_wanted).collect();
        locations(workspace, &names, &mentions)
    }))
}

pub(super) fn hover(workspace: &Workspace, params: HoverParams) -> Answer<Option<Hover>> {
    let at = params.text_document_position_params;
    let lines = workspace.document(&at.text_document.uri)?.lines();
    Ok(Cursor::at(workspace, &at)?.and_then(|Cursor { names, mention, definition }| {
        let value = format!("{} :: {}", names.text(mention), names.types.get(&definition)?);
        let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value });
        Some(Hover { contents, range: Some(lines.range(mention.bytes())) })
    }))
}

pub(super) fn inlay_hints(
    workspace: &Workspace,
    params: InlayHintParams,
) -> Answer<Option<Vec<InlayHint>>> {
    let document = workspace.document(&params.text_document.uri)?;
    let (program, lines) = (workspace.program(document), document.lines());
    let wanted = lines.offset(params.range.start)..=lines.offset(params.range.end);
    let file = program.file;
    let hints = Names::of(program).hints.into_iter();
    let hints =
        hints.filter(|(after, _)| after.file == file && wanted.contains(&after.bytes().end));
    let convert = |(after, label): (Span, String)| InlayHint {
        position: lines.position(after.bytes().end),
        padding_left: Some(label.starts_with("::")),
        label: label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: None,
        padding_right: None,
        data: None,
    };
    Ok(Some(hints.map(convert).collect()))
}

/// Text with a syntax error is left alone without a word, since editors often format as they save.
pub(super) fn format(
    workspace: &Workspace,
    params: DocumentFormattingParams,
) -> Answer<Option<Vec<TextEdit>>> {
    let document = workspace.document(&params.text_document.uri)?;
    let Program { kind, file, sources } = workspace.program(document);
    let formatted = match kind {
        _ if sources[file].is_library() => return Ok(None),
        Kind::Source(language) => crate::format(language, file, &sources),
        Kind::Assembly => {
            let version = workspace.splc.choices.machine.unwrap_or_default();
            ssm::assemble(file, &sources[file], version).map(|_| ssm::format(&document.text))
        }
    };
    Ok(formatted.ok().map(|formatted| {
        let whole = document.lines().range(0..document.text.len());
        let edit = TextEdit::new(whole, formatted.replace('\n', document.line_end));
        Vec::from_iter((formatted != document.text).then_some(edit))
    }))
}

/// Where the editor finds `spans`, which are in order.
pub(super) fn locations(workspace: &Workspace, names: &Names, spans: &[Span]) -> Vec<Location> {
    let in_one_file = |spans: &[Span]| {
        let (uri, lines) = workspace.view(names.sources.get(spans[0].file)?)?;
        let locate = |span: &Span| Location::new(uri.clone(), lines.range(span.bytes()));
        Some(spans.iter().map(locate).collect::<Vec<_>>())
    };
    spans.chunk_by(|one, next| one.file == next.file).filter_map(in_one_file).flatten().collect()
}
